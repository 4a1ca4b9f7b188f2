"""Where the page's files lie: its own, the libraries that come in Python packages, and the shipped examples."""

from importlib.metadata import distribution
from pathlib import Path

HERE = Path(__file__).parent
STATIC = HERE / "static"
EXAMPLE_ENDINGS = {".json", ".csv", ".tsv", ".txt", ".fjs", ".xlsx"}


def libraries() -> dict[str, Path]:
    """Third-party files by the name that they are served under. Their packages are never imported."""

    def locate(package: str, path: str) -> Path:
        return Path(str(distribution(package).locate_file(path)))

    return {
        "chart.js": locate("chartkick", "chartkick/django/static/chartkick/Chart.bundle.js"),
        "swagger-ui.js": locate("fastapi-swagger", "fastapi_swagger/resources/swagger-ui-bundle.js"),
        "swagger-ui.css": locate("fastapi-swagger", "fastapi_swagger/resources/swagger-ui.css"),
    }


def examples() -> dict[str, Path]:
    """The shipped instances by file name. A wheel holds them in this package, a checkout at its top."""
    folder = HERE / "examples"
    if not folder.is_dir():
        folder = HERE.parents[1] / "examples"
    return {path.name: path for path in sorted(folder.glob("*")) if path.suffix in EXAMPLE_ENDINGS}
