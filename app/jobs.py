"""Long computations, as Dash background callbacks. A job fills the cache; the page then redraws."""

from collections.abc import Callable
from functools import partial
from typing import Any

import diskcache
import multiprocess
from dash import ClientsideFunction, Dash, DiskcacheManager, Input, Output, dcc, html
from dash.development.base_component import Component

from .controls import attributes, button
from .errors import explain
from .job_queue import QueueManager
from .services import Services
from .settings import Settings
from .studies.context import Context

_POLL_MILLISECONDS = 400


def layout() -> Component:
    """The progress bar, which assets/js/jobs.js shows and hides."""
    bar = [
        html.Span(id="job-title"),
        html.Progress(id="job-progress", max=1, **attributes(aria_labelledby="job-title")),
        button("Try again", command="retry-job", look="tool outlined"),
        button("Cancel", command="cancel-job", look="tool outlined"),
    ]
    stores = [dcc.Store(id=f"job-{name}") for name in ("request", "cancel", "result", "running")]
    return html.Div([html.Div(bar, id="job", role="status", hidden=True), *stores])


def add_callbacks(app: Dash, services: Services) -> None:
    def work(set_progress: Callable[[list[float]], None], context: object) -> dict[str, Any]:
        return _work(services, set_progress, context)

    app.callback(
        Output("job-result", "data"),
        Input("job-request", "data"),
        background=True,
        manager=_manager(services.settings),
        interval=_POLL_MILLISECONDS,
        progress=[Output("job-progress", "value")],
        running=[(Output("job-running", "data"), True, False)],
        cancel=[Input("job-cancel", "data")],
    )(work)
    for name in "result", "running":
        listener = ClientsideFunction("spreadplot", f"job_{name}")
        app.clientside_callback(listener, Input(f"job-{name}", "data"), prevent_initial_call=True)


def _manager(settings: Settings) -> DiskcacheManager | QueueManager:
    if settings.redis_url:
        return QueueManager(settings.redis_url)
    # A plain fork would inherit the listening socket, and locks that other threads hold.
    if "forkserver" in multiprocess.get_all_start_methods():
        multiprocess.set_start_method("forkserver", force=True)
        multiprocess.set_forkserver_preload([__name__])
    # What is in this folder is unpickled, so only its owner may write there.
    folder = settings.home / "jobs"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return DiskcacheManager(diskcache.Cache(folder))


def _work(
    services: Services, set_progress: Callable[[list[float]], None], context: object
) -> dict[str, Any]:
    def report(finished: int, tasks: int, done: int, total: int) -> None:
        set_progress([(finished + done / total) / tasks])

    # Dash would send an exception's traceback to the browser.
    try:
        asked = Context.model_validate(context)
        stability = asked.study(services).stability
        waiting = stability.waiting()
        for finished, task in enumerate(waiting):
            stability.run(task, partial(report, finished, len(waiting)))
    except Exception as error:
        return {"error": explain(error)[0]}
    return {"turn": asked.turn}
