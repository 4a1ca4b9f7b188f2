import anyio

from app.api.application import create_app
from app.settings import Settings


def test_the_broker_is_connected_before_the_first_run(tmp_path):
    app = create_app(Settings(data_dir=tmp_path))

    async def start():
        async with app.router.lifespan_context(app):
            with anyio.fail_after(30):
                while not (tmp_path / "queue.sqlite").exists():
                    await anyio.sleep(0.02)

    anyio.run(start)
    assert (tmp_path / "queue.sqlite").stat().st_size > 0
