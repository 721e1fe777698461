//! The scale, the limits and the label that a user gives an axis.

use elect_algorithms::{Size, parse_real};
use elect_figures::{Axis, Figure, Panel, Scale};
use elect_maths::log2;
use elect_messages::{Error, Result};

use super::request::{AxisRequest, blame};
use crate::charts::notation::superscripted;
use crate::charts::{Dot, ScaleChoice, dots};

/// In the order of [`AxisRequest::SCALES`].
const SCALES: [ScaleChoice; 3] = [ScaleChoice::Linear, ScaleChoice::Log, ScaleChoice::LogLog];

/// The options of one axis, read.
pub(super) struct AxisOptions {
    /// `x` or `y`.
    name: &'static str,
    pub scale: Option<ScaleChoice>,
    label: Option<String>,
    min: Option<Limit>,
    max: Option<Limit>,
}

/// One end of an axis.
struct Limit {
    option: String,
    text: String,
    /// Infinite for a size that no float holds.
    value: f64,
    log2: f64,
}

impl AxisOptions {
    pub fn read(name: &'static str, request: &AxisRequest) -> Result<Self> {
        let min = Limit::read(format!("--{name}-min"), request.min.as_deref())?;
        let max = Limit::read(format!("--{name}-max"), request.max.as_deref())?;
        if let (Some(min), Some(max)) = (&min, &max)
            && !(min.value < max.value || min.log2 < max.log2)
        {
            return Err(min.blame(&format!("it must be less than --{name}-max")));
        }
        let mut names = AxisRequest::SCALES.into_iter();
        let place = names.position(|scale| Some(scale) == request.scale.as_deref());
        Ok(Self {
            name,
            scale: place.map(|place| SCALES[place]),
            label: request.label.as_deref().map(superscripted),
            min,
            max,
        })
    }

    /// The limits, which are infinite where none is given.
    pub fn window(&self) -> (f64, f64) {
        (
            self.min.as_ref().map_or(f64::NEG_INFINITY, |min| min.value),
            self.max.as_ref().map_or(f64::INFINITY, |max| max.value),
        )
    }

    pub fn apply_to_x(&self, figure: &mut Figure) -> Result<()> {
        for panel in &mut figure.panels {
            if self.rescale(&mut panel.x) {
                change_dots(panel, |dot| dot.x = exponent(dot.x));
            }
            self.apply(&mut panel.x)?;
        }
        self.require_a_dot(figure, |panel| &panel.x, |dot| dot.x)
    }

    pub fn apply_to_y(&self, figure: &mut Figure) -> Result<()> {
        for panel in &mut figure.panels {
            if self.rescale(&mut panel.y) {
                change_dots(panel, |dot| {
                    dot.y = exponent(dot.y);
                    dot.interval = dot
                        .interval
                        .map(|(low, high)| (exponent(low), exponent(high)));
                });
            }
            self.apply(&mut panel.y)?;
        }
        self.require_a_dot(figure, |panel| &panel.y, |dot| dot.y)
    }

    /// A panel gives a log log axis only to sizes. This gives one to anything,
    /// and then says that the values must become their logarithms.
    fn rescale(&self, axis: &mut Axis) -> bool {
        let is_plain = matches!(axis.scale, Scale::Linear | Scale::Log);
        let needs_tower = is_plain && self.scale == Some(ScaleChoice::LogLog);
        if needs_tower {
            axis.scale = Scale::Tower;
            axis.ticks.clear();
            axis.min = axis.min.map(exponent);
            axis.max = axis.max.map(exponent);
        }
        needs_tower
    }

    fn apply(&self, axis: &mut Axis) -> Result<()> {
        let is_steered = self.scale.is_some() || self.min.is_some() || self.max.is_some();
        if is_steered && matches!(axis.scale, Scale::Categories(_)) {
            return Err(Error::input(format!(
                "--{0}-scale, --{0}-min and --{0}-max need numbers, and this axis has words; \
                 choose among them with --where, or give another --{0}",
                self.name
            )));
        }
        if let Some(label) = &self.label {
            axis.label.clone_from(label);
        }
        if let Some(min) = &self.min {
            axis.min = Some(min.on(&axis.scale, self.name)?);
        }
        if let Some(max) = &self.max {
            axis.max = Some(max.on(&axis.scale, self.name)?);
        }
        Ok(())
    }

    /// Refuses a limit that has all the data on its wrong side.
    fn require_a_dot(
        &self,
        figure: &Figure,
        axis_of: fn(&Panel) -> &Axis,
        value_of: fn(&Dot) -> f64,
    ) -> Result<()> {
        let (mut reaches_min, mut reaches_max) = (false, false);
        for panel in &figure.panels {
            let axis = axis_of(panel);
            for value in dots(&panel.series).map(value_of) {
                reaches_min |= axis.min.is_none_or(|min| min <= value);
                reaches_max |= axis.max.is_none_or(|max| value <= max);
            }
        }
        match (&self.min, &self.max) {
            (Some(min), _) if !reaches_min => Err(min.blame("every value is below it; lower it")),
            (_, Some(max)) if !reaches_max => Err(max.blame("every value is above it; raise it")),
            _ => Ok(()),
        }
    }
}

fn change_dots(panel: &mut Panel, change: fn(&mut Dot)) {
    for plot in &mut panel.series {
        plot.points.iter_mut().for_each(change);
    }
}

/// Values up to 1 go to the floor of a log log axis, which its legend explains.
fn exponent(value: f64) -> f64 {
    log2(value.max(1.0))
}

impl Limit {
    fn read(option: String, text: Option<&str>) -> Result<Option<Self>> {
        let Some(text) = text else {
            return Ok(None);
        };
        let (value, log2) = match (text.parse::<Size>(), parse_real(text)) {
            (_, Ok(value)) => (value, log2(value)),
            (Ok(size), _) => (size.to_f64(), size.log2()),
            (Err(why), _) => return Err(blame(&option, text, &format!("this {why}"))),
        };
        Ok(Some(Self {
            option,
            text: text.into(),
            value,
            log2,
        }))
    }

    fn blame(&self, why: &str) -> Error {
        blame(&self.option, &self.text, why)
    }

    /// As a dot would give it on the axis `name`, which has this `scale`.
    fn on(&self, scale: &Scale, name: &str) -> Result<f64> {
        let (value, floor) = match scale {
            Scale::Linear | Scale::Categories(_) => (self.value, f64::NEG_INFINITY),
            Scale::Log => (self.value, 0.0),
            Scale::PowerOfTwo => (self.log2, 0.0),
            Scale::Tower => (self.log2, 1.0),
        };
        if self.value <= floor {
            return Err(self.blame(&format!(
                "this axis is logarithmic, and has only values above {floor}; raise it, or add \
                 --{name}-scale linear"
            )));
        }
        if !value.is_finite() {
            return Err(self.blame("it is too large for this axis; lower it"));
        }
        Ok(value)
    }
}
