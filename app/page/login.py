"""The sign-in and refusal pages. They are plain HTML, since Dash is behind the password."""

from html import escape

from .document import assets_path

_STYLES = "base", "controls", "access"


def login_page(root: str, page: str, problem: str) -> str:
    """The form, which leads on to `page`."""
    form = f"""<form method="post" action="{escape(root)}/login">
<h1 class="brand">Spreadplot</h1>
<p class="note">This server has a password. Whoever runs it can give it to you.</p>
<input type="hidden" name="page" value="{escape(page)}">
<label for="password">Password</label>
<input id="password" name="password" type="password" autocomplete="current-password"
 aria-describedby="problem" required autofocus>
<p id="problem" role="alert">{escape(problem)}</p>
<button class="primary">Sign in</button>
</form>"""
    # With no referrer at all, a form's Origin is "null", and the server would refuse it.
    return _document(root, "Sign in", form, referrer="same-origin")


def refusal_page(root: str, problem: str) -> str:
    """Says why the library did not open."""
    content = f"""<div>
<h1 class="brand">Spreadplot</h1>
<p id="problem" role="alert">{escape(problem)}</p>
<a href="{escape(root)}/">Go to the start page</a>
</div>"""
    return _document(root, "The library did not open", content, referrer="no-referrer")


def _document(root: str, title: str, content: str, *, referrer: str) -> str:
    assets = escape(f"{root}/{assets_path()}")
    styles = "".join(f'<link rel="stylesheet" href="{assets}/css/{name}.css">' for name in _STYLES)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="{referrer}">
<title>{title} · Spreadplot</title>
<link rel="icon" href="{assets}/logo.svg">{styles}
</head>
<body>
<main id="login">
{content}
</main>
</body>
</html>"""
