"""Every kind of series becomes a native chart that holds the same numbers, with its marks in place."""

import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from pptx.opc.constants import RELATIONSHIP_TYPE

from almlab.components.charts import Area, Axis, Band, Bars, Chart, Heatmap, Line, Mark, Points
from almlab.components.exports.deck.charts import add_chart
from almlab.components.exports.deck.scales import Scale
from almlab.components.exports.deck.tables import add_heatmap
from almlab.components.exports.deck.template import BODY, Deck
from almlab.components.figures import Ruler
from almlab.models.core.units import AMOUNT, PERCENT

X, Y = Axis("x"), Axis("y")


class Drawn:
    def __init__(self, chart):
        slide = Deck().slide("Finding", "Topic", "Footer")
        add_chart(slide, chart, BODY, "A chart")
        self.part = slide.shapes[-1].chart_part
        self.find = self.part._element.xpath

    def series(self, kind):
        """By name: the values that the chart shows, which must be those of its workbook."""
        sheet = openpyxl.load_workbook(io.BytesIO(self.part.chart_workbook.xlsx_part.blob)).active
        found = {}
        for series in self.find(f"//c:{kind}Chart/c:ser"):
            cells = sheet[series.xpath("(c:val|c:yVal)//c:f/text()")[0].split("!")[1].replace("$", "")]
            values = [row[0].value for row in cells] if isinstance(cells, tuple) else [cells.value]
            cached = [float(text) for text in series.xpath("(c:val|c:yVal)//c:v/text()")]
            assert cached == pytest.approx([value for value in values if value is not None])
            found[series.xpath("c:tx//c:v/text()")[0]] = values
        return found

    def place(self, name):
        """A shape's left, top, right and bottom, as shares of the plot."""
        shapes = etree.fromstring(self.part.part_related_by(RELATIONSHIP_TYPE.CHART_USER_SHAPES).blob)
        anchor = shapes.xpath("*[.//*[@name=$name]]", name=name)[0]
        corners = np.array([[float(value.text) for value in corner] for corner in anchor[:2]])
        x, y, width, height = map(
            float, self.find("//c:plotArea/c:layout/*/*[self::c:x|self::c:y|self::c:w|self::c:h]/@val")
        )
        return pytest.approx(((corners - [x, y]) / [width, height]).ravel().tolist(), abs=1e-4)


def test_lines_keep_their_own_x_on_log_axes_and_their_gaps():
    line = Line("Odds", [1, 30, 100], [0.001, np.nan, 0.1])
    chart = Chart(
        [line], Axis("x", log=True), Axis("y", PERCENT, log=True), marks=[Mark("Ten", x=10), Mark("One", y=0.01)]
    )
    drawn = Drawn(chart)
    assert drawn.series("scatter") == {"Odds": [0.1, None, 10]}
    assert drawn.find("//c:xVal//c:v/text()") == ["1", "30", "100"]
    assert drawn.find("//c:logBase/@val") == ["10", "10"]
    assert drawn.find("//c:dispBlanksAs/@val") == ["gap"]
    assert drawn.place("Ten") == [0.5, 0, 0.5, 1]
    assert drawn.place("One") == [0, 0.5, 1, 0.5]


def test_a_stepped_line_holds_its_value_until_the_next_x():
    drawn = Drawn(Chart([Line("Failed", [0, 1, 3], [0, 5, 7], steps=True)], X, Y))
    assert drawn.series("scatter") == {"Failed": [0, 0, 5, 5, 7]}
    assert drawn.find("//c:xVal//c:v/text()") == ["0", "1", "1", "3", "3"]


def test_stacked_areas_and_nested_bands_add_up_to_their_edges():
    x = np.arange(9)
    series = [
        Area("A", x, x),
        Area("B", x, 2 * x),
        Band("Wide", x, x - 9, upper=x + 9),
        Band("Thin", x, x - 1, upper=x + 1),
    ]
    drawn = Drawn(Chart([*series, Line("Mean", x, x)], X, Y, marks=[Mark(x=2, until=4)]))
    areas = drawn.series("area")
    tops = dict(zip(areas, np.cumsum(list(areas.values()), axis=0).tolist(), strict=True))
    edges = {"A": x, "B": 3 * x, "Wide (offset)": x - 9, "Wide": x + 9, "Thin (offset)": x - 1, "Thin": x + 1}
    assert tops == {name: edge.tolist() for name, edge in edges.items()}
    assert drawn.find("//c:areaChart/c:grouping/@val") == ["stacked"]
    assert drawn.find("//c:legendEntry/c:idx/@val") == ["2", "4"]
    assert drawn.series("line") == {"Mean": x.tolist()}
    assert drawn.place("Period") == [0.25, 0, 0.5, 1]


def test_a_band_over_uneven_x_keeps_both_edges_and_is_shaded():
    drawn = Drawn(Chart([Band("Range", [0, 0.3, 1.1], [1, 2, 3], upper=[2, 4, 6])], X, Y))
    assert drawn.series("scatter") == {"Range (lower)": [1, 2, 3], "Range": [2, 4, 6]}
    assert drawn.place("Range") == [0, 0, 1, 1]


def test_bars_and_lines_meet_by_category_and_amounts_are_in_the_axis_unit():
    series = [
        Bars("In", ["a", "b"], [1500, 2500], colours=["#111111", "#222222"]),
        Line("Gap", ["b", "c"], [-500, 500]),
    ]
    drawn = Drawn(Chart(series, X, Axis("Amount", AMOUNT, 1e6), stacked=True))
    assert drawn.series("bar") == {"In": [1.5, 2.5, None]}
    assert drawn.series("line") == {"Gap": [None, -0.5, 0.5]}
    assert drawn.find("//c:barChart/c:grouping/@val") == ["stacked"]
    assert drawn.find("//c:dPt//a:srgbClr/@val")[:2] == ["111111", "222222"]
    assert "Amount, bn" in drawn.find("//c:valAx//a:t/text()")[0]


def test_bars_on_their_side_take_a_level_as_an_upright_mark():
    drawn = Drawn(Chart([Bars("Net", ["a", "b"], [1, 8])], X, Y, horizontal=True, marks=[Mark("Limit", y=2)]))
    assert drawn.find("//c:barDir/@val") == ["bar"]
    assert drawn.place("Limit") == [0.25, 0, 0.25, 1]


def test_points_have_error_bars_and_none_is_lost_on_a_shared_category():
    drawn = Drawn(Chart([Points("Runs", [1.0, 2.0], [0.1, 0.2], error=[0.01, 0.02])], X, Axis("y", PERCENT)))
    assert drawn.find("//c:errBars/c:plus//c:v/text()") == ["1.0", "2.0"]
    shared = Drawn(Chart([Points("Banks", ["a", "a", "b"], [1, 2, 3])], X, Y))
    assert sorted(shared.find("//c:val//c:v/text()")) == ["1", "2", "3"]


def test_a_series_named_by_a_number_has_a_text_name():
    assert Drawn(Chart([Line("2024", [0, 1], [0, 1])], X, Y)).find("//c:tx/c:strRef/c:strCache//c:v/text()") == ["2024"]


def test_a_short_series_is_padded_with_blanks_to_the_longest():
    drawn = Drawn(Chart([Line("Short", [0, 2], [1, 2]), Line("Long", [0, 1, 2], [3, 4, 5])], X, Y))
    assert drawn.series("scatter") == {"Short": [1, 2, None], "Long": [3, 4, 5]}
    assert drawn.find("//c:yVal//c:ptCount/@val") == ["3", "3"]


def test_dates_lie_on_a_time_axis():
    days = ["2024-01-01", "2024-01-02", "2024-01-05"]
    drawn = Drawn(Chart([Line("Flow", days, [1, 2, 3])], X, Y, marks=[Mark("Now", x="2024-01-02")]))
    assert drawn.find("//c:dateAx")
    assert drawn.place("Now") == [0.25, 0, 0.25, 1]


def test_a_heat_map_is_a_coloured_table_with_y_rising():
    heatmap = Heatmap([1, 2], [10, 20], [[0, 0.5], [np.nan, 1]], Axis("Odds", PERCENT), ("#000000", "#fefefe"))
    slide = Deck().slide("Finding", "Topic", "Footer")
    add_heatmap(slide, Chart([heatmap], X, Y), heatmap, BODY)
    table = slide.shapes[-1].table
    assert [[cell.text for cell in row.cells] for row in table.rows][2:] == [["20", "–", "100%"], ["10", "0%", "50%"]]
    assert [str(table.cell(*at).fill.fore_color.rgb) for at in ((3, 1), (3, 2), (2, 2))] == [
        "000000",
        "7F7F7F",
        "FEFEFE",
    ]


@given(st.lists(st.floats(-1e18, 1e18, allow_subnormal=False), min_size=1, max_size=3), st.booleans())
def test_an_axis_holds_all_its_data(values, tight):
    ruler = Ruler.fit(Y, [values])
    scale = Scale.fit(ruler, ruler.extent, tight=tight)
    shares = scale.share(values)
    assert -1e-5 <= shares.min() <= shares.max() <= 1 + 1e-5
    assert (scale.high - scale.low) / scale.step < 11
