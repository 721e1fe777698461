//! Sorts points into series.
//!
//! Some parameters vary *along* a series. The others, or those that the user
//! lists, tell one series from another. A parameter that does neither, such as
//! `table_seed`, gives several points at one [`Level`] of a series.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::Hash;

use elect_algorithms::catalogue::TABLE_SEED;
use elect_config::Catalogue;
use elect_maths::statistics::Z_95;

use super::fixed::by_algorithm;
use super::following::{followers, follows_n};
use super::labels::{Group, LABEL_SEPARATOR, declared_key, label_keys, labels};
use super::observation::Observation;
use super::reading::Reading;
use super::swept_constants::parameters_along;
use crate::formula::Formula;

/// Points that differ along one axis.
#[derive(Clone)]
pub struct Series<'a> {
    /// What sets it apart from the other series.
    pub label: String,
    /// One for each value on the axis.
    pub levels: Vec<Level<'a>>,
}

impl<'a> Series<'a> {
    /// All its points, level by level.
    pub fn points(&self) -> impl Iterator<Item = &'a Observation> {
        self.levels.iter().flat_map(Level::points).copied()
    }
}

/// `items` in groups with the same `identity`, in the order of their first
/// members.
pub fn grouped<T, I: Hash + Eq>(
    items: impl IntoIterator<Item = T>,
    identity: impl Fn(&T) -> I,
) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    let mut indices = HashMap::new();
    for item in items {
        let index = *indices.entry(identity(&item)).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(item);
    }
    groups
}

/// The points of a series at one value of its axis. They repeat a measurement.
#[derive(Clone)]
pub struct Level<'a> {
    /// Never empty.
    pub(crate) points: Vec<&'a Observation>,
}

impl<'a> Level<'a> {
    /// A level with one point.
    pub fn new(point: &'a Observation) -> Self {
        Self {
            points: vec![point],
        }
    }

    /// Its points. There is at least one.
    pub fn points(&self) -> &[&'a Observation] {
        &self.points
    }

    /// The point whose parameters stand for the level's.
    pub fn first(&self) -> &'a Observation {
        self.points[0]
    }

    /// The mean of `formula` over the points at which it has a value, with an
    /// interval at the normal quantile `z`.
    pub fn reading(&self, formula: &Formula, z: f64) -> Option<Reading> {
        let readings: Vec<Reading> = self
            .points
            .iter()
            .filter_map(|point| Reading::at(point, formula, z))
            .collect();
        Reading::mean_of(&readings, &self.points, z)
    }

    /// The same for a table or a figure. See [`Reading::shown`].
    pub fn shown(&self, formula: &Formula) -> Option<Reading> {
        let points = self.points.iter();
        let readings: Vec<Reading> = points
            .filter_map(|point| Reading::shown(point, formula))
            .collect();
        Reading::mean_of(&readings, &self.points, Z_95)
    }
}

/// Says which points belong to one series.
pub struct SeriesBuilder<'a> {
    /// Knows the parameters' symbols and defaults.
    pub catalogue: &'a Catalogue,
    /// The parameters that vary within a series.
    pub along: &'a [String],
    /// The parameters that tell series apart, if not all the others.
    pub by: Option<&'a [String]>,
}

/// The parameters that matter for the series of one algorithm.
struct Keys<'a> {
    /// Those whose values make a series.
    separating: Vec<&'a str>,
    /// Those of them that a label names.
    labelled: Vec<&'a str>,
    /// Those that move with n along a series.
    following: Vec<&'a str>,
}

/// The settings that make a series, each with its key.
type Identity<'a> = Vec<(&'a str, String)>;

fn identity<'a>(keys: &HashMap<&str, Keys<'a>>, point: &Observation) -> Identity<'a> {
    let mut settings = Vec::new();
    for &key in &keys[point.algorithm()].separating {
        settings.extend(point.setting(key).map(|setting| (key, setting)));
    }
    settings
}

impl SeriesBuilder<'_> {
    /// The series among `points`, in the order of their first points.
    pub fn build<'a>(&self, points: &[&'a Observation]) -> Vec<Series<'a>> {
        self.build_within(points, points)
    }

    /// The same, but split and labelled as they would be among all of
    /// `context`, which must include `points`.
    pub fn build_within<'a>(
        &self,
        points: &[&'a Observation],
        context: &[&Observation],
    ) -> Vec<Series<'a>> {
        let mut keys = HashMap::new();
        for own in by_algorithm(context) {
            keys.insert(own[0].algorithm(), self.keys(&own, context));
        }
        let mut groups = Vec::new();
        for members in grouped(context.iter().copied(), |point| identity(&keys, point)) {
            let own = &keys[members[0].algorithm()];
            let algorithms = by_algorithm(&members);
            groups.push(Group {
                first: members[0],
                algorithms: algorithms.iter().map(|own| own[0].algorithm()).collect(),
                separating: &own.separating,
                labelled: &own.labelled,
            });
        }
        let identities = groups.iter().map(|group| identity(&keys, group.first));
        let labels: HashMap<_, _> = identities.zip(labels(self.catalogue, &groups)).collect();

        let mut series = Vec::new();
        for members in grouped(points.iter().copied(), |point| identity(&keys, point)) {
            let mut label = labels[&identity(&keys, members[0])].clone();
            for &key in &keys[members[0].algorithm()].following {
                let declared = declared_key(self.catalogue, members[0], key);
                let symbol = declared.map_or(key, |key| key.symbol);
                label += &format!("{LABEL_SEPARATOR}{symbol} varies with n");
            }
            series.push(Series {
                label,
                levels: self.levels(members),
            });
        }
        series
    }

    /// The parameters that tell apart the series of any algorithm in `points`.
    pub fn separating_keys<'a>(&'a self, points: &[&'a Observation]) -> Vec<&'a str> {
        let mut keys = Vec::new();
        for own in by_algorithm(points) {
            for key in self.separating_and_following(&own).0 {
                if !keys.contains(&key) {
                    keys.push(key);
                }
            }
        }
        keys
    }

    fn levels<'a>(&self, points: Vec<&'a Observation>) -> Vec<Level<'a>> {
        let place = |point: &&Observation| -> Vec<Option<String>> {
            self.along.iter().map(|key| point.setting(key)).collect()
        };
        let groups = grouped(points, place);
        groups.into_iter().map(|points| Level { points }).collect()
    }

    /// `own` are the points in `context` of one algorithm.
    fn keys<'a>(&'a self, own: &[&'a Observation], context: &[&Observation]) -> Keys<'a> {
        let (separating, following) = self.separating_and_following(own);
        Keys {
            labelled: label_keys(&separating, own, context),
            separating,
            following,
        }
    }

    fn separating_and_following<'a>(
        &'a self,
        own: &[&'a Observation],
    ) -> (Vec<&'a str>, Vec<&'a str>) {
        if let Some(by) = self.by {
            return (by.iter().map(String::as_str).collect(), Vec::new());
        }
        let mut separating = parameters_along(own, self.along);
        separating.retain(|key| self.separates(key, own));
        if self.along != ["n"] {
            return (separating, Vec::new());
        }
        let following = followers(&separating, own);
        separating.retain(|key| !following.contains(key));
        (separating, following)
    }

    /// Whether `key` tells series apart among these `points` of one algorithm.
    fn separates(&self, key: &str, points: &[&Observation]) -> bool {
        if self.along.iter().any(|along| along == key) {
            return false;
        }
        if key == TABLE_SEED.name && !self.along.is_empty() {
            return false;
        }
        if key == "engine" {
            // `auto` changes engine part of the way along a series, which must
            // not cut the series in two.
            return has_a_point_on_both_engines(points);
        }
        !follows_n(self.catalogue, key, points)
    }
}

fn has_a_point_on_both_engines(points: &[&Observation]) -> bool {
    let mut engines = HashMap::new();
    for point in points {
        // The engine is the last part of a point's name.
        let (rest, engine) = point.name().rsplit_once('/').unwrap_or_default();
        if *engines.entry(rest).or_insert(engine) != engine {
            return true;
        }
    }
    false
}

/// The numeric parameters that some series varies, the most varied first.
/// Those within `constants` only tune an algorithm, and follow the others.
/// Those within `radio` change nothing but the millijoules, and follow those.
/// `table_seed` only repeats a measurement, so it comes last.
pub fn swept_parameters(catalogue: &Catalogue, points: &[&Observation]) -> Vec<String> {
    let Some(first) = points.first() else {
        return Vec::new();
    };
    let mut swept = Vec::new();
    for key in first.parameters() {
        let levels = most_levels_along(catalogue, key, points);
        if levels > 1 {
            swept.push((key, levels));
        }
    }
    swept.sort_by_key(|&(key, levels)| {
        (
            key == TABLE_SEED.name,
            first.is_of_radio(key),
            first.is_within_constants(key),
            Reverse(levels),
        )
    });
    swept.into_iter().map(|(key, _)| key.into()).collect()
}

fn most_levels_along(catalogue: &Catalogue, key: &str, points: &[&Observation]) -> usize {
    let mut having_key = points.to_vec();
    having_key.retain(|point| point.rank(key).is_some());
    let builder = SeriesBuilder {
        catalogue,
        along: &[key.into()],
        by: None,
    };
    let series = builder.build(&having_key);
    let lengths = series.iter().map(|series| series.levels.len());
    lengths.max().unwrap_or(0)
}
