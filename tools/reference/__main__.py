from tools.reference.pages import make_pages

if __name__ == "__main__":
    for path, text in make_pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
        print(path)
