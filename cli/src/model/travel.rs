//! Where the travel times of a job with time windows come from.

use clap::Args;

use super::network::Network;
use crate::read::{Decimal, GraphFile, InputError, TimeColumn, quote, stated_unit};

#[derive(Args)]
pub struct TimeFlags {
    /// For time windows: the column of the arcs' travel times [default: the weights]
    #[arg(long, value_name = "COLUMN")]
    pub travel_time: Option<String>,
    /// For time windows: the time that a unit of weight takes, such as 1.5 minutes a kilometre
    #[arg(long, value_name = "TIME", conflicts_with = "travel_time")]
    pace: Option<Decimal>,
}

impl TimeFlags {
    /// For a file that has no windows.
    pub fn refuse_without_windows(&self) -> Result<(), InputError> {
        let given = [("--travel-time", self.travel_time.is_some()), ("--pace", self.pace.is_some())];
        let cause = "no node has a time window; give columns `ready` and `due` by --nodes";
        given.iter().find(|flag| flag.1).map_or(Ok(()), |flag| Err(InputError::new(flag.0, cause)))
    }
}

pub struct Travel {
    /// For each arc.
    pub times: Vec<Decimal>,
    /// How far the rounding of their column may have moved the time of a trip.
    pub drift: Decimal,
    /// For the answer.
    pub source: String,
}

impl Travel {
    pub fn read(network: &Network, flags: &TimeFlags) -> Result<Self, InputError> {
        let file = network.file;
        let refuse = |source: &str, cause: &str| Err(InputError::new(source, cause));
        let travel = match (&flags.travel_time, flags.pace) {
            (Some(name), _) if file.is_weight_column(name) => Self::of_weights(network),
            (Some(_), _) if network.has_legs() => {
                let cause = "under --revisit the shortest way may not be the quickest; make the times the weights, by --weight";
                return refuse("--travel-time", cause);
            }
            (Some(name), _) => {
                let column = file.column(name)?;
                Self {
                    times: network.column(column.units).iter().map(|&time| column.scale.show(time)).collect(),
                    drift: column.scale.drift(file.nodes.len()),
                    source: column.heading.into(),
                }
            }
            (_, Some(pace)) => Self::of_weights(network).at(pace),
            _ if file.is_geographic => {
                let cause = "the time windows need travel times; give the time that a kilometre takes, as in --pace 1.5";
                return refuse(&file.name, cause);
            }
            _ if file.has_other_numbers() => {
                let cause = "several columns could hold the travel times; name one by --travel-time";
                return refuse(&file.name, cause);
            }
            _ => Self::of_weights(network),
        };
        if travel.times.iter().any(|time| time.units < 0) {
            return refuse(&file.name, "a travel time is negative; write 0 or more");
        }
        Ok(travel)
    }

    fn of_weights(network: &Network) -> Self {
        let file = network.file;
        Self {
            times: network.weights.iter().map(|&weight| file.scale.show(weight)).collect(),
            drift: file.scale.drift(file.nodes.len()),
            source: "the weights".into(),
        }
    }

    fn at(mut self, pace: Decimal) -> Self {
        self.times.iter_mut().for_each(|time| *time = time.times(pace));
        Self { drift: self.drift.times(pace), source: format!("{} times {pace}", self.source), ..self }
    }
}

/// Refuses times that are added up or compared, unless their headings and cells allow one unit for all.
pub fn check_units(file: &GraphFile, flags: &TimeFlags) -> Result<(), InputError> {
    let refuse = |cause: String| Err(InputError::new(&file.name, cause));
    let times = &file.by_node.times;
    let travel = match &flags.travel_time {
        Some(name) => Some(file.column(name)?.heading),
        None => file.weight_column.as_deref().filter(|_| flags.pace.is_none()),
    };
    let unit =
        |column: &TimeColumn| if column.is_clock { Some("minutes") } else { stated_unit(&column.heading) };
    if let Some(clock) = times.iter().find(|column| column.is_clock && !column.is_service) {
        let clock = quote(&clock.heading);
        if let Some(other) = times.iter().find(|column| !column.is_service && unit(column).is_none()) {
            return refuse(format!(
                "{clock} has clock times and {} has none; write both alike",
                quote(&other.heading)
            ));
        }
    }
    if let Some(clock) = times.iter().find(|column| column.is_clock)
        && flags.pace.is_none()
        && travel.and_then(stated_unit) != Some("minutes")
    {
        return refuse(format!(
            "{} has clock times, but travel may not be in minutes; give the minutes that a unit of weight takes, \
             as in --pace 1, or end the heading of the travel times in `minutes`",
            quote(&clock.heading)
        ));
    }
    let of_nodes = times.iter().filter_map(|column| Some((column.heading.as_str(), unit(column)?)));
    let stated: Vec<_> =
        of_nodes.chain(travel.and_then(|heading| Some((heading, stated_unit(heading)?)))).collect();
    match stated.windows(2).find(|pair| pair[0].1 != pair[1].1) {
        Some(&[(one, its_unit), (other, other_unit)]) => refuse(format!(
            "{} is in {its_unit} but {} in {other_unit}; write all times in one unit, and convert weights by --pace",
            quote(one),
            quote(other)
        )),
        _ => Ok(()),
    }
}
