//! `--point`: finds points by their names.

use elect_algorithms::Size;
use elect_algorithms::catalogue::same_name;

use crate::error::{Error, Result};
use crate::point::Point;

/// The point with the name `pattern`, or else those whose names have all its parts.
pub(super) fn matching<'a>(points: &'a [Point], pattern: &str) -> Result<Vec<&'a Point>> {
    if let Some(point) = points.iter().find(|point| point.name == pattern) {
        return Ok(vec![point]);
    }
    let has = |point: &Point, part: &str| match part.split_once('=') {
        Some(("n", size)) => size
            .parse::<Size>()
            .is_ok_and(|size| size == point.request.n),
        Some((name, text)) if point.request.settings.get(name).is_some() => {
            let mut settings = point.request.settings.iter();
            settings.any(|(key, value)| {
                key.name == name
                    && (key.kind.parse(text).as_ref() == Ok(value) || value.to_string() == text)
            })
        }
        _ => point.name.split('/').any(|own| same_name(own, part)),
    };
    let parts = || pattern.split(['/', ' ']).filter(|part| !part.is_empty());
    let found: Vec<&Point> = points
        .iter()
        .filter(|point| parts().all(|part| has(point, part)))
        .collect();
    if found.is_empty() {
        Err(no_single_point(
            &format!("no point matches \"{pattern}\""),
            points.iter(),
        ))
    } else {
        Ok(found)
    }
}

pub(super) fn no_single_point<'a>(
    why: &str,
    candidates: impl ExactSizeIterator<Item = &'a Point>,
) -> Error {
    const LISTED: usize = 20;
    let more = if candidates.len() > LISTED {
        "\n  …"
    } else {
        ""
    };
    let names: String = candidates
        .take(LISTED)
        .flat_map(|point| ["\n  ", &point.name])
        .collect();
    Error::input(format!("--point: {why}; give one of{names}{more}"))
}
