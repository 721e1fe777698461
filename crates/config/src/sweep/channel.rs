//! The keys that take a sweep beyond the paper: those of an impaired channel,
//! the radio, and `paired`.

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Kind, Value};
use elect_channel::{Impairments, RadioPower};
use elect_messages::Result;

use super::Sweep;
use super::product::Picker;
use super::radio::radios;
use super::values::{Entry, entries};
use crate::catalogue::Catalogue;
use crate::document::Node;
use crate::pairing::PAIRED;

const PROBABILITY: Kind = Kind::UpTo { max: 1.0 };
const STAGGER: Kind = Kind::Count {
    min: 0,
    max: 1 << 62,
};

/// The values of each of those keys. One that the sweep leaves out has none.
pub(super) struct ChannelKeys<'a> {
    loss: Vec<Entry<'a>>,
    jamming: Vec<Entry<'a>>,
    stagger: Vec<Entry<'a>>,
    radios: Vec<RadioPower>,
    pub paired: bool,
}

/// One value of each. The impairments may yet depend on n.
pub(super) struct Picked<'k, 'a> {
    loss: Option<&'k Entry<'a>>,
    jamming: Option<&'k Entry<'a>>,
    stagger: Option<&'k Entry<'a>>,
    pub radio: Option<RadioPower>,
}

impl<'a> ChannelKeys<'a> {
    pub fn read(sweep: &Sweep<'a>, catalogue: &Catalogue) -> Result<Self> {
        let radio = unless_taken(sweep, "radio", catalogue);
        let paired = unless_taken(sweep, PAIRED, catalogue);
        Ok(Self {
            loss: numbers(unless_taken(sweep, "loss", catalogue), PROBABILITY)?,
            jamming: numbers(unless_taken(sweep, "jamming", catalogue), PROBABILITY)?,
            stagger: numbers(unless_taken(sweep, "stagger", catalogue), STAGGER)?,
            radios: radio.as_ref().map_or(Ok(Vec::new()), radios)?,
            paired: paired.as_ref().map_or(Ok(false), Node::flag)?,
        })
    }

    /// How many values each key has.
    pub fn lengths(&self) -> [usize; 4] {
        [
            self.loss.len(),
            self.jamming.len(),
            self.stagger.len(),
            self.radios.len(),
        ]
    }

    pub fn pick(&self, picker: &mut Picker) -> Picked<'_, 'a> {
        Picked {
            loss: picker.pick(&self.loss),
            jamming: picker.pick(&self.jamming),
            stagger: picker.pick(&self.stagger),
            radio: picker.pick(&self.radios).copied(),
        }
    }
}

impl Picked<'_, '_> {
    pub fn impairments(&self, n: &Size) -> Result<Impairments> {
        let mut impairments = Impairments::default();
        if let Some(Value::Real(loss)) = value_at(self.loss, n)? {
            impairments.loss = loss;
        }
        if let Some(Value::Real(jamming)) = value_at(self.jamming, n)? {
            impairments.jamming = jamming;
        }
        if let Some(Value::Count(stagger)) = value_at(self.stagger, n)? {
            impairments.stagger = stagger;
        }
        Ok(impairments)
    }
}

/// A user's algorithm may have a key of the same name, which then keeps it.
fn unless_taken<'a>(sweep: &Sweep<'a>, key: &str, catalogue: &Catalogue) -> Option<Node<'a>> {
    sweep.get(key).filter(|_| catalogue.key(key).is_none())
}

fn numbers<'a>(node: Option<Node<'a>>, kind: Kind) -> Result<Vec<Entry<'a>>> {
    node.map_or(Ok(Vec::new()), |node| entries(&node, kind))
}

fn value_at(entry: Option<&Entry<'_>>, n: &Size) -> Result<Option<Value>> {
    match entry {
        Some(entry) => Ok(Some(entry.at(Some(n))?.value)),
        None => Ok(None),
    }
}
