"""The HTML report: its data in Python, its page and scripts in `page/`."""
