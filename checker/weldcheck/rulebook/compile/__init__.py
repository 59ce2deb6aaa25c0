"""From rule files to rules that can be evaluated."""
