//! The `where` of a check or a panel: which points it is about.

use elect_algorithms::catalogue::{Kind, same_name};
use elect_algorithms::{Size, parse_real};

use super::Observation;
use crate::catalogue::Catalogue;
use crate::document::Node;
use crate::error::Result;

#[derive(Clone, Debug)]
enum Allowed {
    Word(String),
    /// In the terms of [`Observation::rank`].
    Between(f64, f64),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Filter(Vec<(String, Vec<Allowed>)>);

impl Filter {
    pub fn parse(node: &Node<'_>, catalogue: &Catalogue) -> Result<Self> {
        let fixed = [
            "config",
            "algorithm",
            "model",
            "engine",
            "n",
            "max_rounds",
            "channel",
        ];
        let known: Vec<&str> = fixed
            .into_iter()
            .chain(catalogue.keys().iter().map(|key| key.name))
            .collect();
        let condition = |node: &Node<'_>| {
            let column = known
                .iter()
                .find(|name| same_name(name, node.place.key))
                .copied()
                .unwrap_or("");
            let kind = match column {
                "n" => Some(Kind::Size),
                "max_rounds" => Some(Kind::Real {
                    above: 0.0,
                    below: f64::INFINITY,
                }),
                _ => catalogue.key(column).map(|key| key.kind),
            };
            Ok((
                column.into(),
                node.items()?
                    .iter()
                    .map(|item| allowed(item, kind))
                    .collect::<Result<_>>()?,
            ))
        };
        node.fields()?
            .only(&known)?
            .nodes
            .iter()
            .map(condition)
            .collect::<Result<_>>()
            .map(Self)
    }

    /// Only the points with this value in this column.
    #[must_use]
    pub fn and_word(mut self, column: &str, word: &str) -> Self {
        self.0
            .push((column.into(), vec![Allowed::Word(word.into())]));
        self
    }

    #[must_use]
    pub fn and(mut self, other: &Self) -> Self {
        self.0.extend(other.0.iter().cloned());
        self
    }

    /// A key with a listed value that none of `points` has, which is likely a typo.
    pub fn idle_key(&self, points: &[Observation]) -> Option<&str> {
        let is_idle = |(column, choices): &&(String, Vec<Allowed>)| {
            let alone = |allowed: &Allowed| Self(vec![(column.clone(), vec![allowed.clone()])]);
            choices
                .iter()
                .any(|allowed| alone(allowed).select(points).is_empty())
        };
        self.0
            .iter()
            .find(is_idle)
            .map(|(column, _)| column.as_str())
    }

    pub fn select<'a>(&self, points: &'a [Observation]) -> Vec<&'a Observation> {
        let meets = |point: &Observation, column: &str, allowed: &Allowed| match allowed {
            Allowed::Word(word) if column == "config" => *word == point.config,
            Allowed::Word(word) => same_name(word, point.text(column)),
            Allowed::Between(low, high) => point
                .rank(column)
                .is_some_and(|rank| (*low..=*high).contains(&rank)),
        };
        let passes = |point: &&Observation| {
            self.0.iter().all(|(column, choices)| {
                choices.iter().any(|allowed| meets(point, column, allowed))
            })
        };
        points.iter().filter(passes).collect()
    }
}

fn allowed(node: &Node<'_>, kind: Option<Kind>) -> Result<Allowed> {
    let rank = |node: &Node<'_>| match kind {
        Some(Kind::Size) => node.parse(|text| text.parse::<Size>().map(|size| size.log2())),
        _ => node.parse(parse_real),
    };
    if !matches!(
        kind,
        Some(Kind::Size | Kind::Count { .. } | Kind::Real { .. })
    ) {
        Ok(Allowed::Word(node.text()?))
    } else if node.is_table() {
        let ends = node.fields()?.only(&["from", "to"])?;
        let (from, to) = (ends.optional("from", rank)?, ends.optional("to", rank)?);
        Ok(Allowed::Between(
            from.unwrap_or(f64::NEG_INFINITY),
            to.unwrap_or(f64::INFINITY),
        ))
    } else {
        rank(node).map(|rank| Allowed::Between(rank, rank))
    }
}
