//! How a reader finds which series is which: legends, labels beside the
//! points, and the colour bar.

use elect_figures::{Axis, Colouring, Figure, Labels, Panel, Scale, Series, Style};

use crate::page::Page;
use crate::samples::{BLUE, VERMILION, figure, plain_panel, series};

fn line(label: &str, height: f64) -> Series {
    series(label, Style::Measured, [(0.0, height), (1.0, height + 0.5)])
}

fn lines(labels: &str) -> Panel {
    let labels = labels.split(' ').zip(0..);
    plain_panel(
        labels
            .map(|(label, rank)| line(label, f64::from(rank)))
            .collect(),
    )
}

#[test]
fn panels_share_a_legend_only_for_what_they_share() {
    // Which half of the page each label is written in.
    let halves = |left, right, label| {
        let page = Page::checked(figure(vec![lines(left), lines(right)]).render().unwrap());
        let places = page.labels.iter().filter(|written| written.text == label);
        places
            .map(|written| written.anchor[0] > 2410.0)
            .collect::<Vec<_>>()
    };
    assert_eq!(halves("a b", "b", "b").len(), 1);
    assert_eq!(halves("a b", "b c", "b"), [false, true]);
    assert_eq!(halves("a b", "b c", "c"), [true]);
    assert_eq!(halves("a b c x", "a b c y", "a").len(), 1);
    assert_eq!(halves("a b c x", "a b c y", "x"), [false]);
}

#[test]
fn a_reference_has_the_colour_and_the_marker_of_its_series() {
    let mut panel = lines("a b");
    for (owner, height) in [("a", 3.0), ("b", 4.0)] {
        panel.series.push(Series {
            style: Style::Reference,
            colouring: Colouring::Like(owner.into()),
            ..line("bound", height)
        });
    }
    let page = Page::named("owned-references", figure(vec![panel]).render().unwrap());
    assert!(page.lines(VERMILION).len() > 50);
    // Two of the series, one in the legend, and the two ends of its bound.
    let squares = page.markers(VERMILION);
    assert!(squares.len() == 5 && squares.iter().all(|shape| shape.points.len() == 4));
    assert_eq!(page.count("bound"), 1);
}

#[test]
fn labels_stand_beside_their_own_points() {
    let places = [(1.0, 1.0), (1.3, 1.0), (5.0, 5.0), (9.0, 9.0), (9.0, 1.0)];
    let names = ["aloha", "decay", "willard", "lavault", "halving"];
    let dots = names
        .iter()
        .zip(places)
        .map(|(name, at)| series(name, Style::Markers, [at]));
    let panel = Panel {
        labels: Labels::Beside,
        ..plain_panel(dots.collect())
    };
    let page = Page::named("beside", figure(vec![panel]).render().unwrap());
    let dots: Vec<_> = page.shapes.iter().filter(|shape| !shape.is_line).collect();
    assert_eq!(dots.len(), 5, "no legend repeats a marker");
    for (own, name) in names.iter().enumerate() {
        let [x, y] = page.anchor(name);
        let distance =
            |index: usize| (dots[index].centre()[0] - x).hypot(dots[index].centre()[1] - y);
        assert!(
            (0..5).all(|other| distance(own) <= distance(other)),
            "{name}"
        );
    }
}

#[test]
fn labels_that_find_no_room_go_in_the_legend() {
    let names: Vec<_> = (0..30).map(|index| format!("name {index}")).collect();
    let dots = names
        .iter()
        .map(|name| series(name, Style::Markers, [(1.0, 1.0)]));
    let panel = Panel {
        labels: Labels::Beside,
        ..plain_panel(dots.collect())
    };
    let page = Page::named("crowd", figure(vec![panel]).render().unwrap());
    assert!(names.iter().all(|name| page.count(name) == 1));
}

#[test]
fn shades_get_lighter_along_the_colour_bar() {
    let shaded = |rank| Series {
        colouring: Colouring::Shade(f64::from(rank)),
        ..line("", f64::from(rank))
    };
    let figure = Figure {
        colour_scale: Some(Axis::new("epsilon", Scale::Linear)),
        ..figure(vec![plain_panel((0..20).map(shaded).collect())])
    };
    let page = Page::named("shades", figure.render().unwrap());
    let dots = page.shapes.iter().filter(|shape| !shape.is_line).step_by(2);
    let greens: Vec<&str> = dots.map(|dot| &dot.colour[3..5]).collect();
    assert!(
        greens.len() == 20 && greens.is_sorted_by(|a, b| a < b),
        "{greens:?}"
    );
    assert_eq!((page.count("epsilon"), page.lines(BLUE).len()), (1, 0));
}

#[test]
fn a_legend_taller_than_a_page_is_refused() {
    let all = (0..2000).map(|rank| line(&format!("n = {rank}"), 0.0));
    let error = figure(vec![plain_panel(all.collect())])
        .render()
        .unwrap_err();
    assert!(
        error.to_string().contains("legend of 2000 entries"),
        "{error}"
    );
}
