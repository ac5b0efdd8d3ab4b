"""The manual as a site that reads offline:  sphinx-build -W docs build/manual"""

import re

project = html_title = "evapflow"
extensions = ["myst_parser"]
myst_heading_anchors = 3
nitpicky = True
smartquotes = False
highlight_language = "none"

html_theme = "furo"
html_copy_source = html_show_copyright = False
# Excerpts in search results are fetched, which a browser refuses under file://.
html_show_search_summary = False


def add_navigation(app, name, source):
    """Make the sidebar from the links in index.md, which so stays plain Markdown."""
    if name == "index":
        for section in source[0].split("\n## ")[1:]:
            pages = re.findall(r"^\| \[(.+?)\]\((\S+)\.md\)", section, re.MULTILINE)
            entries = "\n".join(f"{title} <{page}>" for title, page in pages)
            caption = section.partition("\n")[0]
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```\n"


def setup(app):
    app.connect("source-read", add_navigation)
