"""The page that asks for the password. It is plain HTML, since Dash is behind the password too."""

from html import escape

from .document import assets_path

_STYLES = "base", "controls", "access"


def login_page(root: str, page: str, problem: str) -> str:
    """The form, which leads on to `page`."""
    assets = escape(f"{root}/{assets_path()}")
    styles = "".join(f'<link rel="stylesheet" href="{assets}/css/{name}.css">' for name in _STYLES)
    # With no referrer at all, a form's Origin is "null", and the server would refuse it.
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="same-origin">
<title>Sign in · Spreadplot</title>
<link rel="icon" href="{assets}/logo.svg">{styles}
</head>
<body>
<main id="login">
<form method="post" action="{escape(root)}/login">
<h1 class="brand">Spreadplot</h1>
<p class="note">This server has a password. Whoever runs it can give it to you.</p>
<input type="hidden" name="page" value="{escape(page)}">
<label for="password">Password</label>
<input id="password" name="password" type="password" autocomplete="current-password"
 aria-describedby="problem" required autofocus>
<p id="problem" role="alert">{escape(problem)}</p>
<button class="primary">Sign in</button>
</form>
</main>
</body>
</html>"""
