//! The rule of a `[[check]]`.
//!
//! This is where the keys of an experiment file meet the rules of
//! `elect-verdicts`. A new rule needs a key in [`RULE_KEYS`] and a variant of
//! [`Rule`]; the compiler then asks for the rest.

use elect_config::{Fields, Node};
use elect_messages::Result;
use elect_verdicts::Formula;
use elect_verdicts::rules::bound::Direction;
use elect_verdicts::rules::coverage::Coverage;
use elect_verdicts::rules::finiteness::Finiteness;

use super::headline_figure::{self, HeadlineFigure};
use super::law::LawCheck;
use super::scope::{Scope, positive_number};
use crate::comparison::Selection;

/// A check has exactly one of these.
pub(super) const RULE_KEYS: [&str; 8] = [
    "law",
    "within",
    "at_most",
    "at_least",
    "between",
    "below",
    "same_across",
    "agrees_with",
];

/// A check may have those of these that its rule takes.
pub(super) const OPTION_KEYS: [&str; 10] = [
    "metric",
    "along",
    "by",
    "rivals",
    "holds_at",
    headline_figure::KEY,
    "failure_times",
    "share",
    "tuned_on",
    "tuned_for",
];

/// The rule that judges a check, with its arguments.
pub(super) enum Rule {
    Law(LawCheck),
    Order(Formula),
    Bound(Direction, Formula),
    Finiteness(Finiteness),
    Coverage(Coverage),
    Below(Selection),
    Agreement { across: String },
    Computation { failure_times: f64 },
}

impl Rule {
    /// The rule of the check at `node`, which has these `fields`.
    pub fn parse(node: &Node<'_>, fields: &Fields<'_>, scope: &Scope<'_>) -> Result<Self> {
        let mut given = Vec::new();
        for key in RULE_KEYS {
            if let Some(argument) = fields.get(key) {
                given.push((key, argument));
            }
        }
        let [(key, argument)] = given[..] else {
            return Err(node.error(format!("give exactly one of {}", RULE_KEYS.join(", "))));
        };
        let rule = Self::of_key(key, &argument, fields, scope)?;
        for option in OPTION_KEYS {
            if let Some(node) = fields.get(option)
                && !rule.options().contains(&option)
            {
                return Err(node.error(format!("`{key}` does not take this key; remove it")));
            }
        }
        Ok(rule)
    }

    /// `argument` is the value under `key`, which is one of [`RULE_KEYS`].
    fn of_key(
        key: &str,
        argument: &Node<'_>,
        fields: &Fields<'_>,
        scope: &Scope<'_>,
    ) -> Result<Self> {
        Ok(match key {
            "law" => Self::Law(LawCheck {
                law: scope.law(argument)?,
                rivals: fields.each("rivals", |node| scope.law(node))?,
                holds_at: fields.optional("holds_at", |node| scope.filter(node))?,
                headline: HeadlineFigure::parse(fields, scope)?,
            }),
            "within" => Self::Order(scope.law(argument)?),
            "at_most" => Self::bound(Direction::AtMost, scope.formula(argument)?),
            "at_least" => Self::bound(Direction::AtLeast, scope.formula(argument)?),
            "between" => Self::coverage(argument, fields, scope)?,
            "below" => Self::Below(Selection::parse(fields, key, scope)?),
            "same_across" => Self::Agreement {
                across: scope.parameter(argument)?,
            },
            "agrees_with" => {
                argument.choice(&[("computed", ())])?;
                let failure_times = fields.optional("failure_times", positive_number)?;
                Self::Computation {
                    failure_times: failure_times.unwrap_or(1.0),
                }
            }
            _ => unreachable!("`{key}` has no rule"),
        })
    }

    fn coverage(ends: &Node<'_>, fields: &Fields<'_>, scope: &Scope<'_>) -> Result<Self> {
        let formulas = fields.each("between", |node| scope.formula(node))?;
        let Ok([low, high]) = <[Formula; 2]>::try_from(formulas) else {
            return Err(ends.error("give two formulas: the low end, and the high end"));
        };
        let node = fields.require("share", "share = 0.9")?;
        let share = positive_number(&node)?;
        if share >= 1.0 {
            return Err(
                node.error("give a share below 1; for every point use `at_least` and `at_most`")
            );
        }
        Ok(Self::Coverage(Coverage { low, high, share }))
    }

    fn bound(direction: Direction, limit: Formula) -> Self {
        match direction {
            _ if !limit.is_infinity() => Self::Bound(direction, limit),
            Direction::AtMost => Self::Finiteness(Finiteness::Finite),
            Direction::AtLeast => Self::Finiteness(Finiteness::Infinite),
        }
    }

    /// Those of [`OPTION_KEYS`] that it takes.
    fn options(&self) -> &'static [&'static str] {
        match self {
            Self::Law(_) => &[
                "metric",
                "along",
                "by",
                "rivals",
                "holds_at",
                headline_figure::KEY,
            ],
            Self::Order(_) => &["metric", "along", "by"],
            Self::Bound(..) | Self::Finiteness(_) => &["metric"],
            Self::Coverage(_) => &["metric", "share"],
            Self::Below(_) => &["metric", "along", "tuned_on", "tuned_for"],
            Self::Agreement { .. } => &["by"],
            Self::Computation { .. } => &["failure_times"],
        }
    }

    /// What is tested, in symbols.
    pub fn statement(&self, metric: &Formula) -> String {
        match self {
            Self::Law(LawCheck { law, .. }) if law.is_constant() => format!("{metric} is constant"),
            Self::Law(LawCheck { law, .. }) => format!("{metric} = a + b · {}", law.as_factor()),
            Self::Order(order) => format!("{metric} = O({order})"),
            Self::Bound(Direction::AtMost, bound) => format!("{metric} ≤ {bound}"),
            Self::Bound(Direction::AtLeast, bound) => format!("{metric} ≥ {bound}"),
            Self::Finiteness(claimed) => format!("the mean of {metric} is {}", claimed.name()),
            Self::Coverage(Coverage { low, high, share }) => {
                format!("{low} ≤ {metric} ≤ {high} at a share of {share} or more")
            }
            Self::Below(_) => format!("{metric} is less than the rival's at every size"),
            Self::Agreement { across } => format!("there is one distribution for every {across}"),
            Self::Computation { failure_times: 1.0 } => "the trials fit the computation".into(),
            Self::Computation { failure_times } => format!(
                "the trials fit the computation with {failure_times} times each chance of failing"
            ),
        }
    }
}
