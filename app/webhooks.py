"""Where webhooks may go. The API asks when a run is submitted, and the worker again before each delivery."""

from app.faults import Fault, InvalidInput
from app.settings import Settings

_DEFAULT_PORTS = {"http": 80, "https": 443}
_MAX_URL_LENGTH = 2000


def check_webhook_url(url: str, settings: Settings) -> None:
    """Raise InvalidInput unless the URL's host, or host and port, is on the allow-list."""
    if refusal := _refusal(url, settings.webhook_hosts):
        raise InvalidInput(Fault(message=refusal, path="webhook_url", value=url[:200]))


def _refusal(text: str, allowed: tuple[str, ...]) -> str | None:
    if not allowed:
        return "webhooks are off until HEADRACE_WEBHOOK_HOSTS and HEADRACE_WEBHOOK_SECRET are set"
    if len(text) > _MAX_URL_LENGTH:
        return f"is longer than {_MAX_URL_LENGTH} characters"
    import httpx  # slow to import, and most services send no webhook

    try:
        # The parser of the client that will send, so that the two cannot disagree on the host.
        url = httpx.URL(text)
        host = f"[{url.host}]" if ":" in url.host else url.host
    except (httpx.InvalidURL, ValueError):
        return "is not a URL"
    if url.scheme not in _DEFAULT_PORTS or not host:
        return "must begin with http:// or https:// and a host"
    if url.userinfo:
        return "must not hold a user or password; the signature tells the receiver who is calling"
    port = _DEFAULT_PORTS[url.scheme] if url.port is None else url.port
    if not 0 < port < 2**16:
        return "has a port outside 1 to 65535"
    if host not in allowed and f"{host}:{port}" not in allowed:
        return f"{host}:{port} is not among HEADRACE_WEBHOOK_HOSTS"
    return None
