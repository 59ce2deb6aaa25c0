"""What fatigue tests say: curves fitted to specimens, and classes held against series."""
