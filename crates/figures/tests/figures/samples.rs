//! Short ways to build figures.

use elect_figures::{Axis, Bound, Figure, Panel, Point, Scale, Series, Style};

pub fn series(label: &str, style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    let point = |(x, y)| Point {
        x,
        y,
        interval: None,
        bound: Bound::Exact,
    };
    Series {
        label: label.into(),
        style,
        points: points.into_iter().map(point).collect(),
    }
}

pub fn panel(title: &str, x: (&str, Scale), y: (&str, Scale), series: Vec<Series>) -> Panel {
    let axis = |(label, scale): (&str, Scale)| Axis {
        label: label.into(),
        scale,
    };
    Panel {
        title: title.into(),
        x: axis(x),
        y: axis(y),
        series,
    }
}

pub fn figure(panels: Vec<Panel>) -> Figure {
    Figure {
        title: String::new(),
        panels,
        note: String::new(),
    }
}

pub fn categories(count: usize, name: &str) -> Scale {
    Scale::Categories((0..count).map(|index| format!("{name}{index}")).collect())
}
