"""The small page that is shown in place of the application: the login, or why a request was refused."""

from flask import Response, render_template_string

from dashboard.paths import ASSETS

# It stands alone, since the application's scripts and styles are behind the login.
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{ title }} · Headwater</title>
<link rel="icon" href="data:,">
<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
  body { margin: 0; min-height: 100vh; display: grid; place-items: center; background: light-dark(#f4f6f8, #14191e); }
  main { box-sizing: border-box; width: min(24rem, 92vw); padding: 2rem; border-radius: 12px;
         background: light-dark(#fff, #1e252c); border: 1px solid light-dark(#d9dfe5, #36414c); }
  header { display: flex; gap: 8px; align-items: center; font-weight: 700; }
  header svg { display: block; width: 30px; height: 30px; }
  a { color: light-dark(#14669f, #7db9e8); }
  h1 { margin: 1rem 0 1rem; font-size: 1.5rem; }
  input, button { box-sizing: border-box; width: 100%; padding: .6rem; font: inherit; border-radius: 6px; }
  input { margin: .25rem 0 1rem; border: 1px solid #868e96; background: none; }
  button { border: 0; background: #14669f; color: #fff; font-weight: 600; cursor: pointer; }
  [role=alert] { color: light-dark(#b02525, #ffa8a8); }
</style>
<main>
  <header><span aria-hidden="true">{{ logo|safe }}</span>Headwater</header>
  <h1>{{ title }}</h1>
  {% if message %}<p {% if form == "login" %}role="alert"{% endif %}>{{ message }}</p>{% endif %}
  {% if form == "login" %}
  <form method="post">
    <label for="password">Your team's password</label>
    <input id="password" name="password" type="password" autocomplete="current-password" required autofocus>
    <button>Sign in</button>
  </form>
  {% elif form == "logout" %}
  <form method="post"><button>Sign out</button></form>
  <p><a href="/">Stay signed in</a></p>
  {% endif %}
</main>
</html>"""


def notice(title: str, message: str = "", status: int = 200, form: str = "") -> Response:
    logo = (ASSETS / "logo.svg").read_text("utf-8")
    return Response(render_template_string(_PAGE, title=title, message=message, form=form, logo=logo), status)
