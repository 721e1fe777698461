//! The corners of a line: in steps, simplified, and cut at the axes.

use super::coordinate::Coordinate;
use crate::page::Xy;

/// A line keeps four corners in each of this many slivers of the x axis. A
/// sliver is narrower than the line.
const SLIVERS: f64 = 700.0;

/// The right-continuous staircase through `points`.
pub fn steps(points: &[Xy]) -> Vec<Xy> {
    let mut corners: Vec<Xy> = Vec::new();
    for &(x, y) in points {
        if let Some(&(_, level)) = corners.last() {
            corners.push((x, level));
        }
        corners.push((x, y));
    }
    corners
}

/// Keeps the ends and the extremes within each sliver, which looks the same.
/// `points` are in order of x.
pub fn simplified(points: &[Xy], x: &Coordinate) -> Vec<Xy> {
    let sliver_of = |point: &Xy| (x.share(point.0) * SLIVERS).floor();
    let mut kept = Vec::new();
    for sliver in points.chunk_by(|a, b| sliver_of(a) == sliver_of(b)) {
        let (mut lowest, mut highest) = (0, 0);
        for (index, point) in sliver.iter().enumerate() {
            if point.1 < sliver[lowest].1 {
                lowest = index;
            } else if point.1 > sliver[highest].1 {
                highest = index;
            }
        }
        let indices = [
            0,
            lowest.min(highest),
            lowest.max(highest),
            sliver.len() - 1,
        ];
        kept.extend(indices.map(|index| sliver[index]));
    }
    kept.dedup();
    kept
}

/// The pieces of a line that lie within the axes. plotters would move the
/// corners that are outside onto the edge, and so change the slopes.
pub fn clipped(points: &[Xy], x: &Coordinate, y: &Coordinate) -> Vec<Vec<Xy>> {
    let mut pieces: Vec<Vec<Xy>> = Vec::new();
    for pair in points.windows(2) {
        let [from, to] = [pair[0], pair[1]].map(|point| (x.share(point.0), y.share(point.1)));
        let (across, up) = (within_axis(from.0, to.0), within_axis(from.1, to.1));
        let (enters, leaves) = (across.0.max(up.0), across.1.min(up.1));
        if enters > leaves {
            continue;
        }
        let [start, end] = [enters, leaves].map(|way| match way {
            0.0 => pair[0],
            1.0 => pair[1],
            _ => (
                x.value(from.0 + way * (to.0 - from.0)),
                y.value(from.1 + way * (to.1 - from.1)),
            ),
        });
        match pieces.last_mut() {
            Some(piece) if piece.last() == Some(&start) => piece.push(end),
            _ => pieces.push(vec![start, end]),
        }
    }
    pieces
}

/// The part of the way between two shares that lies on the axis. It is empty if
/// it starts after it ends.
fn within_axis(from: f64, to: f64) -> (f64, f64) {
    if from == to {
        return if (0.0..=1.0).contains(&from) {
            (0.0, 1.0)
        } else {
            (1.0, 0.0)
        };
    }
    let (at_start, at_end) = (-from / (to - from), (1.0 - from) / (to - from));
    (at_start.min(at_end).max(0.0), at_start.max(at_end).min(1.0))
}

/// An outline with a corner wherever it crosses the end of an axis. plotters
/// can then move the corners that are outside onto the edge, and the area that
/// shows stays true.
pub fn with_crossings(outline: &[Xy], x: &Coordinate, y: &Coordinate) -> Vec<Xy> {
    let mut corners = Vec::new();
    for pair in outline.windows(2) {
        corners.push(pair[0]);
        corners.extend(clipped(pair, x, y).into_iter().flatten());
    }
    corners.extend(outline.last());
    corners.dedup();
    corners
}
