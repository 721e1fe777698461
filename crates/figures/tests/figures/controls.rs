//! Spoiled charts and timelines, whose flaws the other tests' checks must find.

use elect_figures::Rendered;

use crate::page::picture::WHITE;
use crate::page::{Colour, Flaw, Page, Rect};
use crate::samples::{BLUE, election, energy_and_time};

fn chart() -> Rendered {
    energy_and_time().render().unwrap()
}

fn chart_and_timeline() -> [Rendered; 2] {
    [chart(), election(6, 28, 2).render().unwrap()]
}

/// The flaws of a sound page once `spoil` has changed its pixels.
fn flaws_after(rendered: Rendered, spoil: impl Fn(&mut Page)) -> Vec<Flaw> {
    let mut page = Page::checked(rendered);
    spoil(&mut page);
    let png = page.picture.encode();
    Page::read(Rendered { svg: page.svg, png }).flaws()
}

fn fill(page: &mut Page, rect: Rect, colour: Colour) {
    for pixel in page.picture.pixels_in(rect) {
        page.picture.pixels[pixel] = colour;
    }
}

fn has_wrong_pixel(flaws: &[Flaw]) -> bool {
    flaws
        .iter()
        .any(|flaw| matches!(flaw, Flaw::WrongPixel(..)))
}

fn wrong_texts(flaws: &[Flaw]) -> usize {
    let wrong = flaws.iter().filter(|f| matches!(f, Flaw::WrongText(_)));
    wrong.count()
}

#[test]
fn a_blank_picture_is_caught() {
    for rendered in chart_and_timeline() {
        let flaws = flaws_after(rendered, |page| page.picture.pixels.fill(WHITE));
        assert!(has_wrong_pixel(&flaws) && wrong_texts(&flaws) > 0);
    }
}

/// The frame and the text are grey, and a timeline's bands are pale, so this
/// takes out only data.
fn erase_strong_colours(page: &mut Page) {
    for pixel in &mut page.picture.pixels {
        if pixel.iter().max().unwrap() - pixel.iter().min().unwrap() > 100 {
            *pixel = WHITE;
        }
    }
}

#[test]
fn a_frame_without_its_data_is_caught() {
    for rendered in chart_and_timeline() {
        let flaws = flaws_after(rendered, erase_strong_colours);
        assert!(matches!(flaws[..], [Flaw::WrongPixel(..)]), "{flaws:?}");
    }
}

fn cover_the_text(page: &mut Page, colour: Colour) {
    let letters = page.labels.iter().flat_map(|label| &label.letters);
    let boxes: Vec<Rect> = letters.map(|letter| letter.bounds.grown(1.0)).collect();
    for rect in boxes {
        fill(page, rect, colour);
    }
}

#[test]
fn text_that_is_missing_or_blotted_is_caught() {
    for colour in [WHITE, [85; 3]] {
        for rendered in chart_and_timeline() {
            let labels = Page::read(rendered.clone()).labels.len();
            let flaws = flaws_after(rendered, |page| cover_the_text(page, colour));
            assert_eq!(wrong_texts(&flaws), labels);
        }
    }
}

#[test]
fn one_missing_letter_is_caught() {
    for rendered in chart_and_timeline() {
        let flaws = flaws_after(rendered, |page| {
            let letter = page.labels[0].letters[3].bounds;
            fill(page, letter, WHITE);
        });
        assert_eq!(wrong_texts(&flaws), 1);
    }
}

#[test]
fn one_missing_marker_is_caught() {
    for rendered in chart_and_timeline() {
        let flaws = flaws_after(rendered, |page| {
            let marker = Rect::around(&page.markers(BLUE)[1].points);
            fill(page, marker.grown(3.0), WHITE);
        });
        assert!(has_wrong_pixel(&flaws));
    }
}

#[test]
fn wrong_colours_are_caught() {
    for rendered in chart_and_timeline() {
        let flaws = flaws_after(rendered, |page| {
            for pixel in &mut page.picture.pixels {
                if *pixel == BLUE {
                    pixel.reverse();
                }
            }
        });
        assert!(has_wrong_pixel(&flaws));
    }
}

/// The first shapes are a faint grid line and its tick, the thinnest of all.
#[test]
fn a_missing_grid_line_or_tick_is_caught() {
    for shape in 0..2 {
        let flaws = flaws_after(chart(), |page| {
            let line = Rect::around(&page.shapes[shape].points);
            let mut middle = line.grown(2.0);
            middle.left = line.left.midpoint(line.right) - 1.0;
            middle.right = middle.left + 2.0;
            fill(page, middle, WHITE);
        });
        assert!(has_wrong_pixel(&flaws), "{shape}");
    }
}

#[test]
fn ink_that_the_svg_lacks_is_caught() {
    let flaws = flaws_after(chart(), |page| page.picture.pixels[3] = BLUE);
    assert_eq!(flaws, [Flaw::WrongPixel(3, 0)]);
}

#[test]
fn a_picture_that_is_cut_short_is_caught() {
    let flaws = flaws_after(chart(), |page| {
        let picture = &mut page.picture;
        picture.height -= 10;
        picture.pixels.truncate(picture.height * picture.width);
    });
    assert!(matches!(flaws[..], [Flaw::WrongHeight(_)]), "{flaws:?}");
}

#[test]
fn clipped_and_overlapping_text_is_caught() {
    let mut rendered = chart();
    let extra = "<text x=\"-9\" y=\"90\" font-size=\"80\">a</text>\
                 <text x=\"9\" y=\"90\" font-size=\"80\">b</text></svg>";
    rendered.svg = rendered.svg.replace("</svg>", extra);
    let flaws = Page::read(rendered).flaws();
    assert!(flaws.contains(&Flaw::Clipped("a".into())));
    assert!(flaws.contains(&Flaw::Overlap("a".into(), "b".into())));
}
