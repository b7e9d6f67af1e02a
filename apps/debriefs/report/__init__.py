"""The one report that the page, the PDF and the JSON all show. Imports no Django."""
