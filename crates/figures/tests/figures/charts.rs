//! Charts: their legends and looks, and data that are awkward to draw.

use std::collections::HashSet;

use elect_figures::{Figure, Panel, Scale, Series, Style};

use crate::page::Page;
use crate::samples::{
    BLUE, GREEN, VERMILION, categories, energy_and_time, figure, panel, plain_panel, series,
};

#[track_caller]
fn page(name: &str, figure: &Figure) -> Page {
    Page::named(name, figure.render().unwrap())
}

#[test]
fn the_legend_lists_each_label_once_and_explains_special_markers() {
    let page = page("energy-and-time", &energy_and_time());
    let labels = [
        "No-CD, ε = 0.5",
        "bound 2^2^k − 1",
        "at least this value",
        "at most this value",
    ];
    assert_eq!(labels.map(|label| page.count(label)), [1; 4]);
    assert_eq!(page.count("off the log scale, drawn at its floor"), 1);
    assert!(page.svg.len() < 60_000);
}

/// The lengths of the level lines of one colour.
fn dash_lengths(page: &Page, colour: &str) -> HashSet<i32> {
    let lines = page.lines(colour).into_iter();
    lines
        .map(|line| (line.points.last().unwrap()[0] - line.points[0][0]) as i32)
        .collect()
}

#[test]
fn references_differ_in_dashes() {
    let level = |label, y| series(label, Style::Reference, [(0.0, y), (1.0, y)]);
    let panel = plain_panel(vec![level("a", 1.0), level("b", 2.0), level("c", 3.0)]);
    let page = page("references", &figure(vec![panel]));
    assert!(dash_lengths(&page, "#1A1A1A").is_superset(&[9, 45, 95].into()));
    assert_eq!(page.count("at least this value"), 0);
}

/// A panel with one rising line for each label.
fn rising_lines(labels: &[&str], style: Style) -> Panel {
    let lines = labels
        .iter()
        .map(|label| series(label, style, [(0.0, 0.0), (1.0, 1.0)]));
    plain_panel(lines.collect())
}

#[test]
fn equal_labels_share_a_colour_across_panels() {
    let panels = vec![
        rising_lines(&["a", "b"], Style::Measured),
        rising_lines(&["b"], Style::Measured),
    ];
    let page = page("shared-colours", &figure(panels));
    // The legend has one more of each.
    assert_eq!(page.lines(BLUE).len(), 1 + 1);
    assert_eq!(page.lines(VERMILION).len(), 2 + 1);
}

#[test]
fn steps_keep_the_dashes_of_markers_with_their_label() {
    let steps = rising_lines(&["a", "b"], Style::Steps);
    let alone = page("steps", &figure(vec![steps.clone()]));
    assert!(alone.lines(VERMILION).len() > 50);
    let markers = rising_lines(&["a", "b"], Style::Measured);
    let together = page("steps-and-markers", &figure(vec![steps, markers]));
    assert_eq!(together.lines(VERMILION).len(), 2 + 1);
}

#[test]
fn text_is_escaped() {
    let title = "<b> & \"q\" ]]> \0\u{1b}\u{ffff} {x} ^{open".into();
    let page = page(
        "escaped",
        &Figure {
            title,
            ..figure(vec![])
        },
    );
    assert_eq!(page.count("<b> & \"q\" ]]> ��� {x} ^open"), 1);
    assert!(page.svg.contains("'DejaVu Sans', sans-serif"));
}

#[test]
fn degenerate_data_are_drawn() {
    let cases: [(&str, Scale, &[f64]); 12] = [
        ("empty", Scale::Log, &[]),
        ("not finite", Scale::Linear, &[f64::NAN, f64::INFINITY]),
        ("one point", Scale::Tower, &[16.0]),
        ("constant", Scale::Linear, &[3.0, 3.0]),
        ("constant", Scale::Log, &[7.0, 7.0]),
        ("zeros", Scale::Log, &[0.0, -1.0]),
        ("huge", Scale::Linear, &[-1e300, 1e300]),
        ("extreme", Scale::Linear, &[f64::MIN, f64::MAX]),
        ("extreme", Scale::Log, &[5e-324, f64::MAX]),
        ("huge", Scale::PowerOfTwo, &[1.0, 1e300]),
        ("narrow", Scale::Linear, &[1e6, 1e6 + 3.0]),
        ("narrow", Scale::Log, &[0.93, 0.99]),
    ];
    let panels = cases.map(|(title, scale, values)| {
        let series = series(
            "",
            Style::Measured,
            values.iter().map(|&value| (value, value)),
        );
        panel(title, ("x", scale.clone()), ("y", scale), vec![series])
    });
    let page = page("degenerate", &figure(panels.into()));
    assert_eq!(page.count("no data"), 2);
    // Six have two markers. In four the points coincide, if only on the floor of
    // the log scale.
    assert_eq!(page.markers(BLUE).len(), 6 * 2 + 4);
}

/// One of many parallel lines.
fn parallel_line(index: i32) -> Series {
    let points = (1..=6).map(|x| (f64::from(x), f64::from(x * 2 + index * 3)));
    series(&format!("algorithm {index}"), Style::Measured, points)
}

fn noisy_wave() -> Series {
    let xs = (0..10_000).map(f64::from);
    let points = xs.map(|x| (x, (x / 900.0).sin() + (x * x).sin() / 9.0));
    series("algorithm 0", Style::Measured, points)
}

fn geometric_tail(index: i32) -> Series {
    let points = (0..20).map(|x| (f64::from(x), 0.5f64.powi(x * (index + 1) / 3)));
    series(&format!("algorithm {index}"), Style::Steps, points)
}

#[test]
fn crowded_panels_stay_small_and_keep_their_data() {
    let x = ("x", Scale::PowerOfTwo);
    let y = ("y", Scale::Linear);
    let lines = (0..32).map(parallel_line).collect();
    let tails = (0..4).map(geometric_tail).collect();
    let panels = vec![
        panel("", x.clone(), y.clone(), lines),
        panel("", x, y, vec![noisy_wave()]),
        panel("", ("energy", Scale::Linear), ("tail", Scale::Log), tails),
    ];
    let page = page("crowded", &figure(panels));
    assert_eq!(page.count("algorithm 31"), 1);
    // Five of the parallel lines are green, with six markers each.
    assert!(page.markers(GREEN).len() >= 5 * 6);
    // Of the wave's 10,000 points, only those that show are written.
    let corners = page.shapes.iter().map(|line| line.points.len()).max();
    assert!((500..3000).contains(&corners.unwrap()));
    assert!(page.shapes.iter().filter(|shape| !shape.is_line).count() < 2000);
}

fn scattered_dots(count: i32, label: &str) -> Series {
    let points = (0..count).map(|x| (f64::from(x), f64::from(x * 7 % count)));
    series(label, Style::Markers, points)
}

#[test]
fn long_names_wrap_or_turn() {
    let long = "a very long label that goes on and on ".repeat(5);
    let energy = ("energy", Scale::Linear);
    let panels = vec![
        panel(
            "wrapped",
            ("", categories(4, "las-vegas no-cd ")),
            energy.clone(),
            vec![scattered_dots(4, "a"), scattered_dots(4, "b")],
        ),
        panel(
            "turned",
            ("", categories(12, "deterministic-")),
            energy.clone(),
            vec![scattered_dots(12, &long)],
        ),
        panel(
            &long,
            (&long, categories(90, "c")),
            (&long, Scale::Log),
            vec![scattered_dots(90, "a")],
        ),
        panel(
            "sideways",
            energy,
            ("", categories(9, "tournament ")),
            vec![scattered_dots(9, "b")],
        ),
    ];
    let figure = Figure {
        title: long,
        ..figure(panels)
    };
    let page = page("long-names", &figure);
    assert_eq!(page.count("tournament 8"), 1);
    // A name that is too long is broken or turned, and does not just go.
    assert_eq!(page.count("no-cd 3"), 1);
    assert_eq!(page.count("deterministic-11"), 1);
}

#[test]
fn a_band_lies_between_its_ends_and_a_histogram_stands_on_zero() {
    let mut band = series("band", Style::Band, [(0.0, 5.0), (4.0, 5.0)]);
    band.points[0].interval = Some((4.0, 6.0));
    band.points[1].interval = Some((2.0, 8.0));
    let bins = series(
        "bins",
        Style::Histogram,
        [(0.0, 6.0), (1.0, 8.0), (4.0, 8.0)],
    );
    let corners = series("", Style::Markers, [(0.0, 0.0), (4.0, 8.0)]);
    let page = page(
        "areas",
        &figure(vec![plain_panel(vec![band, bins, corners])]),
    );

    let [origin, far] = [0, 1].map(|index| page.markers(VERMILION)[index].centre());
    let values = |colour| -> Vec<[i32; 2]> {
        let value = |at: [f32; 2], axis: usize, span: f32| {
            (span * (at[axis] - origin[axis]) / (far[axis] - origin[axis])).round() as i32
        };
        let corners = page.markers(colour)[0].points.iter();
        corners
            .map(|&at| [value(at, 0, 4.0), value(at, 1, 8.0)])
            .collect()
    };
    assert_eq!(values("#555555"), [[0, 4], [4, 2], [4, 8], [0, 6]]);
    assert_eq!(
        values(BLUE),
        [[0, 0], [0, 6], [1, 6], [1, 8], [4, 8], [4, 0]]
    );
}
