//! `algorithm = "all"`: every full election that can run, point by point, and
//! the reasons for the rest.

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Algorithm, Fallback, IDS, Refusal, SUBROUTINES};
use elect_channel::{Model, NoCd, ReceiverCd, SenderCd, StrongCd};
use elect_messages::{Result, counted};

use super::Sweep;
use super::formula::mentions_n;
use crate::catalogue::Catalogue;
use crate::config::Setups;
use crate::document::Node;
use crate::point::Point;
use crate::request::Request;

pub(crate) const NAME: &str = "all";

/// With `all`, this key also chooses among the algorithms.
const MODEL: &str = "model";
const MODELS: [&str; 4] = [NoCd::NAME, SenderCd::NAME, StrongCd::NAME, ReceiverCd::NAME];

const NO_ELECTION: &str = "not a full election";

/// Why, and which algorithm.
pub(crate) type LeftOut = (String, &'static str);

/// Whether it is known to be one before it is built.
pub(crate) fn is_subroutine(algorithm: &Algorithm) -> bool {
    SUBROUTINES.contains(&algorithm.name)
}

pub(crate) fn takes(algorithm: &Algorithm, key: &str) -> bool {
    algorithm.keys.iter().any(|own| own.name == key)
}

/// The values under each distinct key, all in order and without repeats.
pub(crate) fn grouped<K: PartialEq, V: PartialEq>(
    entries: impl IntoIterator<Item = (K, V)>,
) -> Vec<(K, Vec<V>)> {
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in entries {
        match groups.iter_mut().find(|(other, _)| *other == key) {
            Some((_, values)) if values.contains(&value) => {}
            Some((_, values)) => values.push(value),
            None => groups.push((key, vec![value])),
        }
    }
    groups
}

/// The requests of the algorithms that may run, and the others.
pub(super) fn requests(
    sweep: &Sweep<'_>,
    catalogue: &Catalogue,
    room: usize,
) -> Result<(Vec<Request>, Vec<LeftOut>)> {
    let own: Vec<&str> = catalogue.keys().iter().map(|key| key.name).collect();
    sweep.refuse_keys_but(NAME, &own, catalogue)?;
    let models = models(sweep)?;
    let (mut requests, mut left_out) = (Vec::new(), Vec::new());
    for algorithm in catalogue.algorithms() {
        if let Some(why) = obstacle(sweep, algorithm) {
            left_out.push((why, algorithm.name));
            continue;
        }
        let key = algorithm.keys.iter().find(|key| key.name == MODEL);
        let (Some(key), Some(node)) = (key, sweep.get(MODEL)) else {
            sweep.add_requests(algorithm, catalogue, &mut requests, room)?;
            continue;
        };
        for (item, model) in node.items()?.into_iter().zip(&models) {
            if key.kind.parse(model).is_err() {
                left_out.push((format!("not for {model}"), algorithm.name));
                continue;
            }
            let mut fields = sweep.fields.clone();
            fields.set(item);
            Sweep::new(fields, sweep.top).add_requests(
                algorithm,
                catalogue,
                &mut requests,
                room,
            )?;
        }
    }
    Ok((requests, left_out))
}

/// The models that the sweep asks for. None means any.
fn models(sweep: &Sweep<'_>) -> Result<Vec<&'static str>> {
    let choices = MODELS.map(|name| (name, name));
    sweep.fields.each(MODEL, |item| item.choice(&choices))
}

/// What keeps `algorithm` from every point of the sweep.
fn obstacle(sweep: &Sweep<'_>, algorithm: &Algorithm) -> Option<String> {
    if is_subroutine(algorithm) {
        return Some(NO_ELECTION.into());
    }
    for key in algorithm.keys {
        if key.fallback == Fallback::Required && sweep.get(key.name).is_none() {
            return Some(format!("no `{}` is given", key.name));
        }
    }
    let has_only_ids = sweep.get("n").is_none() && sweep.get(IDS.name).is_some();
    (has_only_ids && !takes(algorithm, IDS.name)).then(|| "no `n` is given".into())
}

/// A request, and what came of building it.
pub(crate) type Built<'a> = (&'a Request, Result<Point, Refusal>);

/// Keeps the points that run, and adds to `notes` what became of the others.
pub(crate) fn sift(
    sweep: &Sweep<'_>,
    built: &[Built<'_>],
    setups: &Setups,
    catalogue: &Catalogue,
    mut left_out: Vec<LeftOut>,
    notes: &mut Vec<String>,
) -> Result<Vec<Point>> {
    let models = models(sweep)?;
    let (mut points, mut refused) = (Vec::new(), Vec::new());
    let mut in_other_models = Vec::new();
    for (request, point) in built {
        let name = request.algorithm.name;
        match (&setups[&request.protocol_name()], point) {
            (Ok(setup), _) if !setup.is_full_election() => {
                left_out.push((NO_ELECTION.into(), name));
            }
            (Ok(setup), _) if !models.is_empty() && !models.contains(&setup.model()) => {
                in_other_models.push(name);
                for model in &models {
                    left_out.push((format!("not for {model}"), name));
                }
            }
            (_, Ok(point)) => points.push(point.clone()),
            (_, Err(refusal)) => refused.push((*request, refusal)),
        }
    }
    // Their other obstacles do not matter.
    refused.retain(|(request, _)| !in_other_models.contains(&request.algorithm.name));
    for &(request, refusal) in &refused {
        let is_built = setups[&request.protocol_name()].is_ok();
        if !is_built && is_bad_value(sweep, request, refusal, &points) {
            return Err(sweep.blame(refusal));
        }
    }
    left_out.extend(in_brief(&refused));
    let mut reasons = String::new();
    for (why, names) in grouped(left_out) {
        reasons += &format!("\n  {}: {why}", names.join(", "));
    }
    refuse_empty(sweep, built, &points, &reasons)?;
    if !reasons.is_empty() {
        notes.push(format!("\"all\" leaves out{reasons}"));
    }
    notes.extend(reach_of_keys(sweep, catalogue, &points, &reasons)?);
    Ok(points)
}

/// Whether the refused value was written out, and no algorithm runs with it.
fn is_bad_value(sweep: &Sweep<'_>, request: &Request, refusal: &Refusal, points: &[Point]) -> bool {
    let value_in = |request: &Request| {
        let mut settings = request.settings.iter();
        let (_, value) = settings.find(|(key, _)| key.name == refusal.key)?;
        Some(value.clone())
    };
    let value = value_in(request);
    let mut running = points.iter().map(|point| value_in(&point.request));
    // A formula such as "n^2" may be sound at another n.
    let is_formula = |item: &Node<'_>| Ok(item.text().is_ok_and(|text| mentions_n(&text)));
    let formulas = sweep
        .fields
        .each(refusal.key, is_formula)
        .unwrap_or_default();
    formulas.contains(&false) && !running.any(|other| other == value)
}

/// For each algorithm and each key that it blames, the first refusal.
fn in_brief(refused: &[(&Request, &Refusal)]) -> Vec<LeftOut> {
    let mut entries = Vec::new();
    for (index, (request, refusal)) in refused.iter().enumerate() {
        entries.push(((request.algorithm.name, refusal.key), index));
    }
    let mut left_out = Vec::new();
    for ((name, key), indices) in grouped(entries) {
        let (request, refusal) = refused[indices[0]];
        let mut at = format!("at n = {}", request.n);
        let reason = &refusal.reason;
        let reason = reason
            .strip_prefix(&format!("{name} {at}: "))
            .unwrap_or(reason);
        if indices.len() > 1 {
            at += &format!(" (and {})", counted(indices.len() as u64 - 1, "more point"));
        }
        left_out.push((format!("{at}, `{key}`: {reason}"), name));
    }
    left_out
}

/// A size at which nothing runs would just be missing from the results.
fn refuse_empty(
    sweep: &Sweep<'_>,
    built: &[Built<'_>],
    points: &[Point],
    reasons: &str,
) -> Result<()> {
    let runs_at = |n: &Size| points.iter().any(|point| point.request.n == *n);
    let mut sizes = built.iter().map(|(request, _)| &request.n);
    let at = match sizes.find(|&n| !runs_at(n)) {
        Some(n) => format!(" at n = {n}"),
        None if points.is_empty() => String::new(),
        None => return Ok(()),
    };
    Err(sweep.error(format!(
        "no full election can run{at}; mend one of these:{reasons}"
    )))
}

/// For each own key of the sweep, the algorithms that get it.
fn reach_of_keys(
    sweep: &Sweep<'_>,
    catalogue: &Catalogue,
    points: &[Point],
    reasons: &str,
) -> Result<Vec<String>> {
    let mut entries = Vec::new();
    for point in points {
        for key in point.request.algorithm.keys {
            if key.name != MODEL && sweep.get(key.name).is_some() {
                entries.push((key.name, point.algorithm()));
            }
        }
    }
    let (mut reached, mut notes) = (vec![MODEL], Vec::new());
    for (key, names) in grouped(entries) {
        reached.push(key);
        notes.push(format!("`{key}` applies to {}", names.join(", ")));
    }
    match sweep.first_key_but(&reached, catalogue) {
        Some(node) => Err(node.error(format!(
            "no algorithm that can run here takes this key; remove it, or mend one of these:{reasons}"
        ))),
        None => Ok(notes),
    }
}
