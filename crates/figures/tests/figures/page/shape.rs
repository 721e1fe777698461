//! A `<circle>`, `<polygon>` or `<polyline>`, and how much of each pixel it
//! covers.
//!
//! A *depth* is the distance from a point to a shape's outline. It is negative
//! if the point is outside.

use roxmltree::Node;

use super::picture::Picture;
use super::{Colour, Rect, Xy, colour, number, numbers};

// How far an edge in the PNG may be from its place in the SVG, in pixels. Each
// file has rounded it by up to a sixth of a pixel in x and in y, and the SVG
// has rounded widths too.

/// For a solid line that is level or upright, only one direction counts.
const UPRIGHT_SLACK: f32 = 0.45;
/// For other edges both do, and the PNG fills a polygon's outline as well.
const SLANTED_SLACK: f32 = 0.7;
/// The PNG also rounds a radius down, to a third of a pixel.
const ROUND_SLACK: f32 = 1.0;
/// An edge touches a pixel if it comes within half a diagonal of its centre.
const REACH: f32 = 0.71 + ROUND_SLACK;
/// The ends of dashes drift along a line, since the SVG rounds each corner. So
/// distances from them count for only this share.
const TRUST_IN_DASH_ENDS: f32 = 0.5;

pub struct Shape {
    pub form: Form,
    /// A circle has only its centre.
    pub points: Vec<Xy>,
    pub colour: Colour,
}

pub enum Form {
    Circle {
        radius: f32,
    },
    Polygon,
    Line {
        half_width: f32,
        /// Lengths that are in turn drawn and skipped; none for a solid line.
        dashes: Vec<f32>,
    },
}

/// A pixel that a shape may touch.
pub struct Touch {
    /// Its index in the picture.
    pub pixel: usize,
    /// The shape surely covers this much of it.
    pub least_share: f32,
}

impl Shape {
    pub fn read(element: Node, zoom: f32) -> Self {
        let mut coordinates = numbers(element, "points");
        let (form, paint) = match element.tag_name().name() {
            "circle" => {
                coordinates = [numbers(element, "cx"), numbers(element, "cy")].concat();
                let radius = number(element, "r").unwrap() * zoom;
                (Form::Circle { radius }, "fill")
            }
            "polygon" => (Form::Polygon, "fill"),
            "polyline" => {
                let dashes = numbers(element, "stroke-dasharray");
                let form = Form::Line {
                    half_width: number(element, "stroke-width").unwrap() * zoom / 2.0,
                    dashes: dashes.iter().map(|length| length * zoom).collect(),
                };
                (form, "stroke")
            }
            other => panic!("these tests cannot read a <{other}>"),
        };
        let pairs = coordinates.chunks(2);
        Self {
            form,
            points: pairs.map(|xy| [xy[0] * zoom, xy[1] * zoom]).collect(),
            colour: colour(element, paint),
        }
    }

    pub fn is_line(&self) -> bool {
        matches!(self.form, Form::Line { .. })
    }

    /// Each pixel that it may touch, once.
    pub fn touches(&self, picture: &Picture) -> Vec<Touch> {
        let mut survey = Survey {
            picture,
            found: Vec::new(),
        };
        let points = &self.points;
        match &self.form {
            Form::Circle { radius } => {
                survey.add(points, *radius, ROUND_SLACK, |at| {
                    radius - distance(at, points[0])
                });
            }
            Form::Polygon => survey.add(points, 0.0, SLANTED_SLACK, |at| {
                depth_in_polygon(at, points)
            }),
            Form::Line { half_width, dashes } => survey.add_line(points, *half_width, dashes),
        }
        // Where the pieces of a line overlap, the largest share counts.
        let mut found = survey.found;
        found.sort_by(|a, b| b.least_share.total_cmp(&a.least_share));
        found.sort_by_key(|touch| touch.pixel);
        found.dedup_by_key(|touch| touch.pixel);
        found
    }
}

/// Collects the pixels that the pieces of one shape touch.
struct Survey<'a> {
    picture: &'a Picture,
    found: Vec<Touch>,
}

impl Survey<'_> {
    /// Adds a piece that lies within `margin` of the box around `points`.
    fn add(&mut self, points: &[Xy], margin: f32, slack: f32, depth_at: impl Fn(Xy) -> f32) {
        let bounds = Rect::around(points).grown(margin + REACH);
        for pixel in self.picture.pixels_in(bounds) {
            let depth = depth_at(self.picture.centre(pixel));
            if depth > -REACH {
                // An edge through a pixel's centre covers half of it.
                let least_share = (0.5 + depth - slack).clamp(0.0, 1.0);
                self.found.push(Touch { pixel, least_share });
            }
        }
    }

    /// Each segment is a rectangle, and each corner between two is round.
    fn add_line(&mut self, points: &[Xy], half_width: f32, dashes: &[f32]) {
        let mut travelled = 0.0;
        for (index, ends) in points.windows(2).enumerate() {
            let segment = Segment::new(ends[0], ends[1]);
            if index > 0 {
                let in_dash = depth_in_dash(travelled, dashes);
                self.add(&ends[..1], half_width, ROUND_SLACK, |at| {
                    in_dash.min(half_width - distance(at, ends[0]))
                });
            }
            let slack = if dashes.is_empty() && segment.is_level_or_upright() {
                UPRIGHT_SLACK
            } else {
                SLANTED_SLACK
            };
            if segment.length > 0.0 {
                self.add(ends, half_width, slack, |at| {
                    let [along, across] = segment.coordinates(at);
                    let within_ends = along.min(segment.length - along);
                    let in_dash = depth_in_dash(travelled + along, dashes);
                    (half_width - across.abs()).min(within_ends).min(in_dash)
                });
            }
            travelled += segment.length;
        }
    }
}

struct Segment {
    from: Xy,
    to: Xy,
    length: f32,
}

impl Segment {
    fn new(from: Xy, to: Xy) -> Self {
        let length = distance(from, to);
        Self { from, to, length }
    }

    fn is_level_or_upright(&self) -> bool {
        self.from[0] == self.to[0] || self.from[1] == self.to[1]
    }

    /// How far along the segment a point is, and how far to its side.
    fn coordinates(&self, [x, y]: Xy) -> [f32; 2] {
        let right = (self.to[0] - self.from[0]) / self.length;
        let down = (self.to[1] - self.from[1]) / self.length;
        let [dx, dy] = [x - self.from[0], y - self.from[1]];
        [dx * right + dy * down, dx * down - dy * right]
    }

    fn distance_to(&self, at: Xy) -> f32 {
        if self.length == 0.0 {
            return distance(at, self.from);
        }
        let [along, across] = self.coordinates(at);
        distance([along, across], [along.clamp(0.0, self.length), 0.0])
    }

    /// Whether it crosses the ray that goes right from a point.
    fn crosses_ray_from(&self, [x, y]: Xy) -> bool {
        if (self.from[1] > y) == (self.to[1] > y) {
            return false;
        }
        let share = (y - self.from[1]) / (self.to[1] - self.from[1]);
        x < self.from[0] + share * (self.to[0] - self.from[0])
    }
}

fn distance(a: Xy, b: Xy) -> f32 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn depth_in_polygon(at: Xy, corners: &[Xy]) -> f32 {
    let mut nearest = f32::INFINITY;
    let mut is_inside = false;
    for (index, &corner) in corners.iter().enumerate() {
        let side = Segment::new(corner, corners[(index + 1) % corners.len()]);
        nearest = nearest.min(side.distance_to(at));
        is_inside ^= side.crosses_ray_from(at);
    }
    if is_inside { nearest } else { -nearest }
}

/// The depth in a dash of the point that is `travelled` along a line.
fn depth_in_dash(travelled: f32, dashes: &[f32]) -> f32 {
    if dashes.is_empty() {
        return f32::INFINITY;
    }
    let mut offset = travelled.max(0.0) % dashes.iter().sum::<f32>();
    let mut sign = 1.0;
    for &length in dashes {
        if offset <= length {
            return sign * TRUST_IN_DASH_ENDS * offset.min(length - offset);
        }
        offset -= length;
        sign = -sign;
    }
    0.0
}
