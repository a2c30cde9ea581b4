//! Time windows and service times, on the arcs of a directed network.

use secateur::{Fact, Graph, Growth, Integer, Literal, Solver};

use super::network::Network;
use super::roads::{Roads, Search};
use super::travel::{TimeFlags, Travel, check_units};
use super::{Step, WEIGHT_LIMIT};
use crate::args::{Mode, RunFlags};
use crate::read::{GraphFile, InputError, Scale};
use crate::report::Report;
use crate::topics::{about, has_windows};

#[derive(Clone)]
pub struct Windows {
    /// The node where time begins. An arc into it ends a trip.
    start: u32,
    ready: Vec<i64>,
    due: Vec<Option<i64>>,
    /// What a deadline gives way by, lest rounding shut out a trip that is just in time.
    slack: i64,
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
        let Travel { times: travel, drift, source } = Travel::read(network, flags)?;
        check_units(file, flags)?;
        let columns = [&file.by_node.ready, &file.by_node.due, &file.by_node.service];
        let cells = columns.into_iter().flatten().flatten().flatten().copied();
        let scale = Scale::fitting(travel.iter().copied().chain(cells), &file.name)?;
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
        // Each stop has a travel time and a service time. The first has its opening, and the last its deadline.
        let slack = scale.ceil(drift).saturating_add(scale.drift(2 * network.nodes() + 2).units);
        Ok(Some(Self { start, ready, due, slack, durations, horizon, scale, source }))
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
        let (unless, due) = (switch.map(|switch| Fact::from(!switch)), due.saturating_add(self.slack));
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
            let latest = due.saturating_add(self.slack).saturating_sub(way_back);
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
