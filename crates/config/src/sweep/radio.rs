//! The values of `radio`: a chip's name, or a table whose four keys may each be
//! swept.

use elect_algorithms::catalogue::{Kind, same_name};
use elect_channel::RadioPower;
use elect_messages::Result;

use super::constants::numbers;
use crate::document::Node;
use crate::limits::{MAX_POINTS, too_many_points};
use crate::radio::{CC2420, RADIO_KEYS};

/// No radio comes near these limits. They keep every product finite.
const POWER: Kind = Kind::UpTo { max: 1e9 };
const LENGTH: Kind = Kind::Real {
    above: 0.0,
    below: 1e9,
};

pub(super) fn radios(node: &Node<'_>) -> Result<Vec<RadioPower>> {
    let mut radios = Vec::new();
    for item in node.items()? {
        if item.is_table() {
            radios.extend(table(&item)?);
        } else {
            radios.push(item.parse(named)?);
        }
        if radios.len() > MAX_POINTS {
            return Err(too_many_points(node.place));
        }
    }
    Ok(radios)
}

fn named(name: &str) -> Result<RadioPower, &'static str> {
    if same_name(name, CC2420) {
        return Ok(RadioPower::CC2420);
    }
    Err("is not allowed; give \"cc2420\" or \
         { transmit_mw = 52.2, listen_mw = 56.4, sleep_mw = 0.06, round_ms = 1 }")
}

/// `transmit_mw` varies fastest, and `round_ms` slowest.
fn table(node: &Node<'_>) -> Result<Vec<RadioPower>> {
    let fields = node.fields()?.only(&RADIO_KEYS)?;
    let transmits = numbers(&fields, "transmit_mw", "52.2", POWER)?;
    let listens = numbers(&fields, "listen_mw", "56.4", POWER)?;
    let sleeps = numbers(&fields, "sleep_mw", "0.06", POWER)?;
    let rounds = numbers(&fields, "round_ms", "1", LENGTH)?;
    let lengths = [transmits.len(), listens.len(), sleeps.len(), rounds.len()];
    if lengths.into_iter().fold(1, usize::saturating_mul) > MAX_POINTS {
        return Err(too_many_points(node.place));
    }
    let mut radios = Vec::new();
    for &round_ms in &rounds {
        for &sleep_mw in &sleeps {
            for &listen_mw in &listens {
                for &transmit_mw in &transmits {
                    radios.push(RadioPower {
                        transmit_mw,
                        listen_mw,
                        sleep_mw,
                        round_ms,
                    });
                }
            }
        }
    }
    Ok(radios)
}
