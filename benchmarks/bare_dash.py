"""The yardstick: a Dash page whose slider returns four ready-made charts, and computes nothing."""

import socket

import dash
import numpy as np
import waitress
from dash import Input, Output, dcc, html


def ready_made(seed: int) -> dict:
    walks = np.random.default_rng(seed).normal(size=(2, 366)).cumsum(axis=1)
    lines = [{"type": "scatter", "mode": "lines", "x": list(range(366)), "y": walk.tolist()} for walk in walks]
    return {"data": lines, "layout": {"height": 250, "margin": {"l": 50, "r": 10, "t": 10, "b": 40}}}


FIGURES = [[ready_made(4 * turn + chart) for chart in range(4)] for turn in range(2)]

app = dash.Dash(__name__, update_title="")
charts = [dcc.Graph(id=f"chart-{number}") for number in range(4)]
app.layout = html.Div(
    [
        dcc.Slider(0, 1000, 1, value=500, marks=None, id="slider", updatemode="drag", allow_direct_input=False),
        html.Div(charts, style={"display": "grid", "gridTemplateColumns": "500px 500px"}),
    ]
)
app.callback([Output(chart.id, "figure") for chart in charts], Input("slider", "value"))(lambda v: FIGURES[v % 2])

if __name__ == "__main__":
    listener = socket.create_server(("127.0.0.1", 0))
    print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
    waitress.serve(app.server, sockets=[listener], _quiet=True)
