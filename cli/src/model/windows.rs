//! Time windows and service times, on the arcs of a directed network.

use clap::Args;
use secateur::{Fact, Graph, Growth, Integer, Literal, Solver};

use super::network::Network;
use super::roads::{Roads, Search};
use super::{Step, WEIGHT_LIMIT};
use crate::args::{Mode, RunFlags};
use crate::read::{Decimal, GraphFile, InputError, Scale, TimeColumn, quote, stated_unit};
use crate::report::Report;
use crate::topics::{about, has_windows};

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

#[derive(Clone)]
pub struct Windows {
    /// The node where time begins. An arc into it ends a trip.
    start: u32,
    ready: Vec<i64>,
    due: Vec<Option<i64>>,
    /// For each arc, the service at its tail and the travel.
    durations: Vec<i64>,
    /// No service needs to start later.
    horizon: i64,
    pub scale: Scale,
    /// Where the travel times come from, for the answer.
    source: String,
}

impl Windows {
    pub fn read(
        network: &Network,
        start: u32,
        flags: &TimeFlags,
        run: &RunFlags,
    ) -> Result<Option<Self>, InputError> {
        let file = network.file;
        if !has_windows(file) {
            return flags.refuse_without_windows().map(|()| None);
        }
        if run.mode() == Mode::Count {
            let cause =
                "each way of waiting would count as a solution; add --without windows, or leave the flag out";
            return Err(InputError::new("--count", cause));
        }
        let (travel, source) = travel_times(network, flags)?;
        check_units(file, flags)?;
        let columns = [&file.by_node.ready, &file.by_node.due, &file.by_node.service];
        let cells = columns.into_iter().flatten().flatten().flatten().copied();
        let scale = Scale::fitting(travel.iter().copied().chain(cells))
            .map_err(|cause| InputError::new(&file.name, cause))?;
        let [ready, due, service] = columns.map(|column| {
            let cell = |node: usize| Some(scale.round(column.as_ref()?[node]?));
            (0..network.nodes()).map(cell).collect::<Vec<_>>()
        });
        if let Some(node) =
            (0..network.nodes()).find(|&node| ready[node].zip(due[node]).is_some_and(|(a, b)| a > b))
        {
            return Err(about(file, node as u32, "is due before it is ready; swap the two times"));
        }
        let duration =
            |(&tail, &time): (&u32, _)| scale.round(time).saturating_add(service[tail as usize].unwrap_or(0));
        let durations: Vec<_> = network.tails.iter().zip(&travel).map(duration).collect();

        let earliest = ready.iter().chain(&due).flatten().copied().fold(0, i64::min);
        let ready: Vec<_> = ready.into_iter().map(|ready| ready.unwrap_or(earliest)).collect();
        let longest = durations.iter().copied().fold(0, i64::max).saturating_mul(network.nodes() as i64);
        let all = durations.iter().fold(0, |all: i64, &duration| all.saturating_add(duration.max(0)));
        let horizon = ready.iter().copied().fold(0, i64::max).saturating_add(longest.min(all));
        if horizon.abs_diff(earliest) >= WEIGHT_LIMIT {
            return Err(InputError::new(&file.name, "the times are too large to add up; scale them down"));
        }
        Ok(Some(Self { start, ready, due, durations, horizon, scale, source }))
    }

    /// The nodes that are due by some time.
    pub fn deadlines(&self) -> impl Iterator<Item = (u32, i64)> {
        (0..).zip(&self.due).filter_map(|(node, &due)| Some((node, due?)))
    }

    /// Posts when the service of each node starts, with no deadline yet.
    pub fn post_times(&self, solver: &mut Solver, graph: Graph) -> Result<Vec<Integer>, secateur::Error> {
        let time =
            |(node, &ready)| solver.integer(ready, if node == self.start { ready } else { self.horizon });
        let times = (0..).zip(&self.ready).map(time).collect::<Result<Vec<_>, _>>()?;
        solver.accumulate(graph, Growth::AtLeast, &self.durations, times.iter().copied())?;
        Ok(times)
    }

    /// Posts a deadline, while `switch` is true if there is one. That of the start is for coming back.
    pub fn post_deadline(
        &self,
        solver: &mut Solver,
        (graph, network, times): (Graph, &Network, &[Integer]),
        (node, due): (u32, i64),
        switch: Option<Literal>,
    ) -> Result<(), secateur::Error> {
        let unless = switch.map(|switch| Fact::from(!switch));
        solver.clause(unless.into_iter().chain([Fact::AtMost(times[node as usize], due)]))?;
        if node == self.start {
            for arc in (0..network.heads.len()).filter(|&arc| network.heads[arc] == node) {
                let in_time =
                    Fact::AtMost(times[network.tails[arc] as usize], due.saturating_sub(self.durations[arc]));
                solver
                    .clause(unless.into_iter().chain([(!solver.arc(graph, arc as u32)?).into(), in_time]))?;
            }
        }
        Ok(())
    }

    /// Returns the times.
    pub fn post(
        &self,
        solver: &mut Solver,
        graph: Graph,
        network: &Network,
    ) -> Result<Vec<Integer>, secateur::Error> {
        let times = self.post_times(solver, graph)?;
        self.deadlines()
            .try_for_each(|deadline| self.post_deadline(solver, (graph, network, &times), deadline, None))?;
        Ok(times)
    }

    /// The same for trips that come back. Each stop must leave time for its quickest way back. That is implied, but the
    /// local search and the bounds see only a node's own window.
    pub fn post_on_routes(
        &self,
        solver: &mut Solver,
        graph: Graph,
        network: &Network,
    ) -> Result<(), secateur::Error> {
        let times = self.post(solver, graph, network)?;
        let Some(due) = self.due[self.start as usize] else { return Ok(()) };
        let steps = || (0..network.tails.len() as u32).map(|arc| network.step(arc).reversed());
        let backward = Roads::of_steps(network.nodes(), steps);
        for (node, way_back) in Search::new(&backward, &self.durations).from(self.start).skip(1) {
            let latest = due.saturating_sub(way_back);
            // The time of a node that is left out must have some value.
            let unless = (latest < self.ready[node as usize]).then_some(!solver.node(graph, node)?);
            solver.clause(
                unless.map(Fact::from).into_iter().chain([Fact::AtMost(times[node as usize], latest)]),
            )?;
        }
        Ok(())
    }

    /// Reports the earliest start of service at each node that the steps lead to, but the start.
    pub fn describe<'g>(&self, file: &'g GraphFile, steps: Option<&[Step]>, report: &mut Report<'g>) {
        let mut time = 0;
        let serve = |&Step { arc, from, to }: &Step| {
            let begun = if from == self.start { self.ready[from as usize] } else { time };
            time = self.ready[to as usize].max(begun + self.durations[arc as usize]);
            (file.nodes.name(to), self.scale.show(time))
        };
        report.times = steps.into_iter().flatten().filter(|step| step.to != self.start).map(serve).collect();
        report.basis.ignored_columns.retain(|&heading| heading != self.source);
        report.basis.travel_times = Some(self.source.clone());
        report.basis.precision = report.basis.precision.max(self.scale.precision());
    }
}

/// Refuses times that are added up or compared, unless their headings and cells allow one unit for all.
fn check_units(file: &GraphFile, flags: &TimeFlags) -> Result<(), InputError> {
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

/// The time of each arc, and where they come from.
fn travel_times(network: &Network, flags: &TimeFlags) -> Result<(Vec<Decimal>, String), InputError> {
    let file = network.file;
    let refuse = |source: &str, cause: &str| Err(InputError::new(source, cause));
    let weights = || network.weights.iter().map(|&weight| file.scale.show(weight));
    let (times, source): (Vec<_>, _) = match (&flags.travel_time, flags.pace) {
        (Some(name), _) if file.is_weight_column(name) => (weights().collect(), "the weights".into()),
        (Some(_), _) if network.has_legs() => {
            let cause = "under --revisit the shortest way may not be the quickest; make the times the weights, by --weight";
            return refuse("--travel-time", cause);
        }
        (Some(name), _) => {
            let column = file.column(name)?;
            (
                network.column(column.units).iter().map(|&time| column.scale.show(time)).collect(),
                column.heading.into(),
            )
        }
        (_, Some(pace)) => {
            (weights().map(|weight| weight.times(pace)).collect(), format!("the weights times {pace}"))
        }
        _ if file.is_geographic => {
            let cause =
                "the time windows need travel times; give the time that a kilometre takes, as in --pace 1.5";
            return refuse(&file.name, cause);
        }
        _ if file.has_other_numbers() => {
            return refuse(
                &file.name,
                "several columns could hold the travel times; name one by --travel-time",
            );
        }
        _ => (weights().collect(), "the weights".into()),
    };
    if times.iter().any(|time| time.units < 0) {
        return refuse(&file.name, "a travel time is negative; write 0 or more");
    }
    Ok((times, source))
}
