//! Copies the model into the table a node at a time, under its tightest resource. Costs and amounts are rounded down, so the
//! bound is sound for any numbers.

use super::MOST_NODES;
use crate::arena::{Carver, Stack};
use crate::graph::Link;
use crate::graph::q_routes::{Arc, Customer, MOST_COST, QRoutes};
use crate::store::{Goal, Integer, Literal, Past, View};
use crate::structure::walk::Walk;
use crate::structure::{Accumulate, ArcCosts, Oriented};

/// The resources are compared by so many arcs into each node, and only so many of them are.
const SAMPLE: usize = 32;
const MOST_RESOURCES: usize = 8;
/// The dearest arc that a route may well need counts as this part of the most that any does, or less.
const HEADROOM: i128 = 4;

/// What the objective is made of.
#[derive(Clone, Copy)]
pub struct Prices<'a> {
    goal: Goal<'a>,
    costs: ArcCosts<'a>,
    of_route: i64,
}

impl Prices<'_> {
    fn of(&self, arc: u32) -> i128 {
        self.costs.of(arc).into()
    }
}

/// How the model's numbers become the table's.
#[derive(Clone, Copy, Default)]
struct Scale {
    /// The least quantity at the depot, and the quantity of one level.
    origin: i128,
    level: i128,
    levels: u16,
    /// An arc between two customers rises by one level at least. A route gains no more by that than this quantity.
    padding: i128,
    /// Costs are multiplied by 2 to this power.
    shift: i32,
}

impl Scale {
    fn cost(&self, cost: i128) -> i32 {
        let scaled = if self.shift < 0 { cost >> -self.shift } else { cost << self.shift };
        scaled.min(MOST_COST.into()) as i32
    }

    /// The least whole cost that is no less than a scaled one.
    fn bound(&self, scaled: i64) -> i128 {
        if self.shift < 0 { i128::from(scaled) << -self.shift } else { -(-i128::from(scaled) >> self.shift) }
    }
}

#[derive(Clone, Copy)]
enum Stage<'a> {
    Idle,
    Choosing,
    /// With the largest cost in absolute value that must be kept whole.
    Surveying(&'a Accumulate<'a>, i128),
    /// With the next node.
    Copying(&'a Accumulate<'a>, u32),
    Done,
}

/// The routes as the model has them.
pub struct Reader<'a> {
    walk: Walk<'a>,
    depot: u32,
    count: Integer,
    graphs: Oriented<'a>,
    most_levels: usize,
    stage: Stage<'a>,
    /// For each node so far, the least amount from another customer.
    least: Stack<'a, i128>,
    scale: Scale,
    /// The least that all else adds to the objective.
    rest: i128,
}

impl<'a> Reader<'a> {
    pub fn new(
        carver: &mut Carver<'a>,
        (walk, depot, count): (Walk<'a>, u32, Integer),
        graphs: Oriented<'a>,
        most_levels: usize,
    ) -> Self {
        let least = carver.stack((walk.graph.nodes as usize).min(MOST_NODES));
        Self {
            walk,
            depot,
            count,
            graphs,
            most_levels,
            stage: Stage::Idle,
            least,
            scale: Scale::default(),
            rest: 0,
        }
    }

    /// Begins anew for a goal, and returns its prices if it can serve that.
    pub fn aim(&mut self, goal: Option<Goal<'a>>) -> Option<Prices<'a>> {
        let prices = goal.filter(|_| self.most_levels > 0).and_then(|goal| self.prices(goal));
        self.stage = if prices.is_some() { Stage::Choosing } else { Stage::Idle };
        prices
    }

    pub fn is_reading(&self) -> bool {
        !matches!(self.stage, Stage::Idle | Stage::Done)
    }

    /// Whether the table has the whole model.
    pub fn is_done(&self) -> bool {
        matches!(self.stage, Stage::Done)
    }

    /// The bound on the cost that one of the table stands for.
    pub fn bound(&self, prices: &Prices, scaled: i64) -> Option<i64> {
        // The cost of a maximum is 1 below its negation.
        let rest = self.rest.saturating_sub(prices.goal.objective.is_maximised.into());
        self.scale.bound(scaled).saturating_add(rest).try_into().ok()
    }

    /// Takes one step of reading the model, and returns its work.
    pub fn read(&mut self, prices: &Prices, view: &Past, routes: &mut QRoutes) -> u64 {
        let graph = self.walk.graph;
        let (stage, arcs) = match self.stage {
            Stage::Surveying(resource, size) => {
                let arcs = graph.entering(self.least.len() as u32).len();
                (self.survey(prices, resource, size, view), arcs)
            }
            Stage::Copying(resource, node) => {
                if node == 0 {
                    let (fewest, most) = self.walk.visits(view, self.depot);
                    routes.begin(self.depot, self.scale.levels, [fewest, most]);
                }
                self.copy((prices, resource), node, view, routes);
                let is_last = node + 1 == graph.nodes;
                (
                    Some(if is_last { Stage::Done } else { Stage::Copying(resource, node + 1) }),
                    graph.entering(node).len(),
                )
            }
            _ => (self.choose(prices, view), SAMPLE * graph.nodes as usize),
        };
        self.stage = stage.unwrap_or(Stage::Idle);
        16 + 4 * arcs as u64
    }

    /// `None` unless the objective is a sum.
    fn prices(&self, goal: Goal<'a>) -> Option<Prices<'a>> {
        let goal = goal.estimate();
        let costs = ArcCosts::new(&self.graphs, Some(goal));
        let mut rates = goal.terms.iter().flat_map(|terms| terms.of_integer.iter());
        let of_route = goal.terms.map_or(0, |_| goal.rate_of(self.count));
        costs.known().filter(|_| rates.all(|rate| rate.get() != i64::MIN)).map(|_| Prices {
            goal,
            costs,
            of_route,
        })
    }

    fn customers(&self) -> impl Iterator<Item = u32> + Clone + use<> {
        let depot = self.depot;
        (0..self.walk.graph.nodes).filter(move |&node| node != depot)
    }

    fn toll(&self, prices: &Prices, node: u32) -> i128 {
        prices.goal.cost_of(self.walk.graph.node(node)).into()
    }

    /// What it costs to end a route at a customer.
    fn back(&self, prices: &Prices, node: u32, view: &Past) -> Option<i128> {
        let links = self.walk.graph.leaving(node).iter().filter(|link| link.node == self.depot);
        let arcs = links.filter(|link| !view.is_false(self.walk.graph.arc(link.arc)));
        arcs.map(|link| prices.of(link.arc) + i128::from(prices.of_route)).min()
    }

    /// The least that the objective's terms add, but for the arcs, the customers and the count.
    fn rest(&self, Prices { goal, .. }: &Prices, view: &Past) -> Option<i128> {
        let Some(terms) = goal.terms else { return Some(0) };
        let runs = self.graphs.map(|posted| Some(posted?.var.arc_runs[0]));
        let is_own = |&literal: &Literal| {
            runs.iter().flatten().any(|run| run.index_of(literal).is_some())
                || self.walk.graph.node_by(literal).is_some_and(|node| node != self.depot)
        };
        let literals = (0..terms.of_boolean.len() as u32).map(|boolean| Literal::new(boolean, true));
        let costs = literals.filter(|literal| !is_own(literal)).map(|it| (it, goal.cost_of(it)));
        let taken = costs.filter(|&(literal, cost)| view.value(literal).unwrap_or(cost < 0));
        let constant = if goal.objective.is_maximised { -terms.constant } else { terms.constant };
        let sum = taken.map(|term| i128::from(term.1)).sum::<i128>() + i128::from(constant);
        let mut integers = (0..terms.of_integer.len() as u32).map(Integer).filter(|&it| it != self.count);
        integers.try_fold(sum, |sum, integer| match goal.rate_of(integer) {
            0 => Some(sum),
            rate => sum.checked_add(
                i128::from(rate) * i128::from(if rate > 0 { view.min(integer) } else { view.max(integer) }),
            ),
        })
    }

    /// About how many routes the customers would fill.
    fn tightness(&self, resource: &Accumulate, view: &Past) -> f64 {
        let share = |node: u32| {
            let links = self.walk.backward(view, node).filter(|link| link.node != self.depot).take(SAMPLE);
            let (least, [low, high]) =
                (links.map(|link| resource.amount(link.arc)).min(), resource.bounds(view, node));
            (least.unwrap_or(0) as i64 as f64 / (1.0 + (high - low) as u64 as f64)).min(0.25)
        };
        self.customers().map(share).sum()
    }

    fn choose(&mut self, prices: &Prices, view: &Past) -> Option<Stage<'a>> {
        let graph = &self.walk.graph;
        graph.possible(view, graph.loops()).next().is_none().then_some(())?;
        self.rest = self.rest(prices, view)?;
        self.least.clear();
        let is_own =
            |resource: &&Accumulate| resource.walk.and_then(|it| it.shared_depot()) == Some(self.depot);
        let resources = self.graphs[0]?.all_resources().filter(is_own).take(MOST_RESOURCES);
        let rated = resources.map(|resource| (self.tightness(resource, view), resource));
        let (tightness, resource) = rated.max_by(|a, b| a.0.total_cmp(&b.0))?;
        (tightness > 1.0).then_some(Stage::Surveying(resource, 1))
    }

    /// Reads one more node. Gives `None` for a negative amount.
    fn survey(
        &mut self,
        prices: &Prices,
        resource: &'a Accumulate<'a>,
        mut size: i128,
        view: &Past,
    ) -> Option<Stage<'a>> {
        let (node, mut least, mut cheapest) = (self.least.len() as u32, i128::MAX, None);
        for Link { arc, node: tail } in self.walk.backward(view, node).filter(|_| node != self.depot) {
            let (amount, cost) = (Some(resource.amount(arc)).filter(|&amount| amount >= 0)?, prices.of(arc));
            if tail == self.depot {
                size = size.max(cost.abs());
            } else {
                (least, cheapest) =
                    (least.min(amount), Some(cheapest.map_or(cost, |known: i128| known.min(cost))));
            }
        }
        let others = [cheapest, self.back(prices, node, view), Some(self.toll(prices, node))];
        size = others
            .into_iter()
            .flatten()
            .filter(|_| node != self.depot)
            .fold(size, |size, cost| size.max(cost.abs()));
        self.least.push(least);
        if node + 1 < self.walk.graph.nodes {
            return Some(Stage::Surveying(resource, size));
        }
        let shift = MOST_COST.ilog2() as i32 - 1 - (HEADROOM * size).ilog2() as i32;
        self.scale = Scale { shift, ..self.fit(resource, view)? };
        Some(Stage::Copying(resource, 0))
    }

    /// Finds about the finest levels that there is room for.
    fn fit(&self, resource: &Accumulate, view: &Past) -> Option<Scale> {
        let origin = resource.bounds(view, self.depot)[0];
        let span = self.customers().map(|node| resource.bounds(view, node)[1] - origin).max()?.max(0);
        let mut level = span / self.most_levels as i128 + 1;
        while level <= span {
            let padding = self.least.iter().map(|&least| (level - least).max(0)).sum();
            let levels = (span + padding) / level + 1;
            if levels <= self.most_levels as i128 {
                return Some(Scale { origin, level, levels: levels as u16, padding, shift: 0 });
            }
            level += level / 8 + 1;
        }
        None
    }

    fn copy(&self, (prices, resource): (&Prices, &Accumulate), node: u32, view: &Past, routes: &mut QRoutes) {
        let (depot, scale) = (self.depot, &self.scale);
        let [low, high] = resource.bounds(view, node).map(|end| end - scale.origin);
        if node == depot || high < 0 {
            return routes.add(Customer::default(), core::iter::empty());
        }
        let window = [low.max(0), high + scale.padding].map(|end| (end / scale.level) as u16);
        let arcs = self.walk.backward(view, node).filter_map(|Link { arc, node: tail }| {
            let rise = (resource.amount(arc) as u64 / scale.level as u64).max((tail != depot).into());
            let cost = scale.cost(prices.of(arc));
            (rise <= window[1].into()).then_some(Arc { tail: tail as u16, rise: rise as u16, cost })
        });
        let customer = Customer {
            window,
            back: self.back(prices, node, view).map(|cost| scale.cost(cost)),
            is_required: view.is_true(self.walk.graph.node(node)),
            toll: scale.cost(self.toll(prices, node)),
        };
        routes.add(customer, arcs);
    }
}
