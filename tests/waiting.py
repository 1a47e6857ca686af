"""Waiting for the server's jobs, without a browser."""

import json
import time


def until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.03)
    return result


def finished(session, operation):
    """Ask as the page does, and return the first response that is not news of a job."""
    ticket = {"page": "finishing"}

    def ask():
        response = session.post(operation, ticket=ticket)
        if response.status_code != 202:
            return [response]
        ticket["key"] = json.loads(response.text)["key"]
        return None

    return until(ask)[0]
