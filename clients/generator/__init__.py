"""The parts of generate.py: the declarations, and a module for each language."""
