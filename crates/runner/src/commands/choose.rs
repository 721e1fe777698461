//! `--point`: finds points by their names, or by parts of them.

use elect_algorithms::catalogue::same_name;
use elect_algorithms::{Size, parse_real};
use elect_config::Point;
use elect_messages::{Error, Result};

/// As many names as fit on a screen with the error.
const NAMES_LISTED: usize = 20;

/// The point with the name `pattern`, or else those whose names have all its
/// parts. With no pattern, all of them.
pub(super) fn matching<'a>(points: &'a [Point], pattern: Option<&str>) -> Result<Vec<&'a Point>> {
    let pattern = pattern.unwrap_or("");
    if let Some(point) = points.iter().find(|point| point.name == pattern) {
        return Ok(vec![point]);
    }
    let parts: Vec<&str> = pattern
        .split(['/', ' '])
        .filter(|part| !part.is_empty())
        .collect();
    let found: Vec<&Point> = points
        .iter()
        .filter(|point| parts.iter().all(|part| has_part(point, part)))
        .collect();
    if found.is_empty() {
        let all: Vec<&Point> = points.iter().collect();
        return Err(no_single_point(
            &format!("no point matches \"{pattern}\""),
            &all,
        ));
    }
    Ok(found)
}

/// The one point that `pattern` matches.
pub(super) fn only_match<'a>(points: &'a [Point], pattern: Option<&str>) -> Result<&'a Point> {
    match &matching(points, pattern)?[..] {
        [point] => Ok(point),
        several => Err(no_single_point("several points match", several)),
    }
}

/// A value may be in any spelling, and may be a default that the name leaves
/// out.
fn has_part(point: &Point, part: &str) -> bool {
    if let Some((name, text)) = part.split_once('=') {
        if name == "n" {
            return text
                .parse::<Size>()
                .is_ok_and(|size| size == point.request.n);
        }
        if let Some((key, value)) = point
            .request
            .settings
            .iter()
            .find(|(key, _)| key.name == name)
        {
            return key.kind.parse(text).as_ref() == Ok(value) || value.to_string() == text;
        }
        if let Some(own) = number_of_channel(point, name) {
            return parse_real(text).is_ok_and(|given| given == own);
        }
    }
    point.name.split('/').any(|own| same_name(own, part))
}

/// The value of an impairment, or of a key within `radio`.
fn number_of_channel(point: &Point, key: &str) -> Option<f64> {
    let (impairments, radio) = (point.request.impairments, point.request.radio);
    match key {
        "loss" => Some(impairments.loss),
        "jamming" => Some(impairments.jamming),
        "stagger" => Some(impairments.stagger as f64),
        "transmit_mw" => Some(radio?.transmit_mw),
        "listen_mw" => Some(radio?.listen_mw),
        "sleep_mw" => Some(radio?.sleep_mw),
        "round_ms" => Some(radio?.round_ms),
        _ => None,
    }
}

fn no_single_point(why: &str, candidates: &[&Point]) -> Error {
    let mut message = format!("--point: {why}; give one of");
    for point in candidates.iter().take(NAMES_LISTED) {
        message += &format!("\n  {}", point.name);
    }
    if candidates.len() > NAMES_LISTED {
        message += "\n  …";
    }
    Error::input(message)
}
