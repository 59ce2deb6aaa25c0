"""From a crack site to its class, and from the class to its curve."""
