"""The HTML of the page, which the modules in assets/js/ fill."""
