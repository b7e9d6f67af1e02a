"""The lists that are read and written as spreadsheets. Imports no Django."""
