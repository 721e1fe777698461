//! What `paired = true` asks of a whole config.

use std::collections::HashSet;

use elect_messages::Result;

use crate::catalogue::Catalogue;
use crate::document::Fields;
use crate::point::Point;
use crate::request::Engine;

/// The key.
pub(crate) const PAIRED: &str = "paired";

/// A sweep cannot be paired on its own, since the points of other sweeps are
/// its variants too.
pub(crate) fn refuse_in_one_sweep(sweeps: &[Fields<'_>], catalogue: &Catalogue) -> Result<()> {
    match sweeps.iter().find_map(|sweep| sweep.get(PAIRED)) {
        Some(node) if catalogue.key(PAIRED).is_none() => {
            Err(node.error("this key is the whole file's; move it above the first [[sweep]]"))
        }
        _ => Ok(()),
    }
}

/// The two engines use their coins in different ways, which would undo the
/// pairing. So where one paired point is on the device engine, `auto` takes
/// that engine for the others at its n.
pub(crate) fn share_engines(points: &mut [Point]) {
    let mut on_devices = HashSet::new();
    for point in points.iter() {
        if point.request.paired && point.engine == Engine::Device {
            on_devices.insert(point.request.n.to_string());
        }
    }
    for point in points {
        if point.request.engine.is_none() && on_devices.contains(&point.request.n.to_string()) {
            point.move_to_device_engine();
        }
    }
}
