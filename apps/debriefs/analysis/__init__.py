"""The evidence and its analysis, a module for each step. Metres and seconds; imports no Django."""
