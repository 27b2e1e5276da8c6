"""The Jinja2 templates of the sheets, shipped as `symplastic.templates`."""
