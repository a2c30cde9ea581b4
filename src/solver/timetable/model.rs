//! A timetable as a model, for the complete search.
//!
//! A Boolean says that a teacher meets a class in an hour, so the lessons of one pair are not told apart. Each teacher and
//! each class has an integer for each hour: whom it meets, or a number of its own if nobody. Over its hours, `cardinality`
//! gives it each partner as often as they have lessons. Within an hour, the integers of each side all differ.

use super::counting::Counts;
use crate::arena::{Arena, Carver};
use crate::graph::Link;
use crate::graph::colouring::Edges;
use crate::graph::rows::Rows;
use crate::graph::stop::Stop;
use crate::search::branching::smallest_domain::Smallest;
use crate::solver::error::Result;
use crate::solver::model::{IntegerRecord, Model, keep};
use crate::store::{Integer, Literal};

/// The Booleans for the meetings, hour by hour, are the model's first.
#[derive(Clone, Copy)]
pub struct Meetings {
    pub pairs: u32,
    pub hours: u32,
}

impl Meetings {
    pub fn literal(self, pair: u32, hour: u32) -> Literal {
        Literal::new(hour * self.pairs + pair, true)
    }

    /// The meetings from an hour on.
    pub fn from(self, hour: u32) -> impl Iterator<Item = Literal> + Clone {
        (hour * self.pairs..self.hours * self.pairs).map(|boolean| Literal::new(boolean, true))
    }
}

/// The pairs of each node, with its partners.
pub fn partners<'a>(carver: &mut Carver<'a>, nodes: usize, pairs: usize) -> Rows<'a, Link> {
    Rows::new(carver, nodes, 2 * pairs)
}

impl<'a> Model<'a> {
    /// Gives `None` if it is stopped, with a part of the model.
    pub(super) fn add_timetable(
        &mut self,
        arena: &mut Arena<'a>,
        (edges, counts): (&Edges, &Counts),
        [hours, rooms]: [u32; 2],
        stop: &Stop,
    ) -> Result<Option<Meetings>> {
        let meetings = Meetings { pairs: counts.pairs().count() as u32, hours };
        self.add_booleans((meetings.pairs as usize).saturating_mul(hours as usize))?;
        let mut rows =
            arena.carve(|carver| partners(carver, edges.nodes as usize, meetings.pairs as usize))?;
        let links = (0..).zip(counts.pairs()).flat_map(|(arc, pair)| {
            let [teacher, class, _] = pair[0];
            [(teacher, Link { arc, node: class }), (class, Link { arc, node: teacher })]
        });
        rows.fill(edges.nodes as usize, Link { arc: 0, node: 0 }, links);
        // Integer i is the number of lessons of pair i.
        for lessons in counts.pairs().map(|pair| pair.len() as i64) {
            self.add_integer(arena, IntegerRecord::between(lessons, lessons))?;
        }
        let nodes = (0..edges.nodes).filter(|&node| !rows.row(node).is_empty());
        let (first, width) = (self.integers.len() as u32, nodes.clone().count() as u32);
        for (hour, node) in (0..hours).flat_map(|hour| nodes.clone().map(move |node| (hour, node))) {
            if stop.poll(rows.row(node).len() as u64).is_err() {
                return Ok(None);
            }
            let is_idle = Literal::new(self.add_booleans(1)?, true);
            let met = rows.row(node).iter().map(|link| (link.node.into(), meetings.literal(link.arc, hour)));
            let values = keep(arena, [(!i64::from(node), is_idle)].into_iter().chain(met))?;
            self.add_view(arena, values)?;
            if counts.away.binary_search(&[node, hour]).is_ok() {
                self.add_clause(arena, [is_idle.into()].into_iter())?;
            }
        }
        let domains = self.keep_domains(arena, (first..first + hours * width).map(Integer))?;
        for (place, node) in nodes.clone().enumerate() {
            if stop.poll(u64::from(hours) * rows.row(node).len() as u64).is_err() {
                return Ok(None);
            }
            let lessons = rows.row(node).iter().map(|link| (link.node.into(), Integer(link.arc)));
            self.add_cardinality(
                arena,
                domains.iter().skip(place).step_by(width as usize).map(|domain| domain.values),
                lessons,
                u32::MAX,
            )?;
        }
        let teachers = nodes.clone().take_while(|&node| node < edges.offset).count();
        for (teachers, classes) in domains.chunks(width as usize).map(|hour| hour.split_at(teachers)) {
            for side in [teachers, classes] {
                if stop.poll(meetings.pairs.into()).is_err() {
                    return Ok(None);
                }
                self.add_cardinality(arena, side.iter().map(|domain| domain.values), core::iter::empty(), 1)?;
            }
        }
        if (rooms as usize) < teachers.min(width as usize - teachers) {
            let lessons = counts.pairs().map(|pair| pair.len() as u32);
            self.add_rooms(arena, [hours, rooms], lessons, |pair, hour| meetings.literal(pair, hour))?;
            for side in [0..teachers, teachers..width as usize] {
                let is_busy =
                    |place, hour| !domains[(hour * width + place) as usize + side.start].values[0].1;
                let side = nodes.clone().skip(side.start).take(side.len());
                self.add_rooms(
                    arena,
                    [hours, rooms],
                    side.map(|node| counts.degrees[node as usize]),
                    is_busy,
                )?;
            }
        }
        self.post(arena, Smallest { domains })?;
        Ok(Some(meetings))
    }

    /// Spreads the lessons of some pairs, teachers or classes over the hours, as the rooms allow: a flow. Each of them has a
    /// variable for each hour, whose value is the owner if it is busy then, and else the hour.
    fn add_rooms(
        &mut self,
        arena: &mut Arena<'a>,
        [hours, rooms]: [u32; 2],
        lessons: impl Iterator<Item = u32> + Clone,
        is_busy: impl Fn(u32, u32) -> Literal,
    ) -> Result {
        let (first, owners) = (self.integers.len() as u32, lessons.clone().count() as u32);
        let idle = (0..hours).map(|_| (owners.saturating_sub(rooms), owners));
        for (min, max) in lessons.map(|lessons| (lessons, lessons)).chain(idle) {
            self.add_integer(arena, IntegerRecord::between(min.into(), max.into()))?;
        }
        let cells = (0..hours).flat_map(|hour| (0..owners).map(move |owner| (owner, hour)));
        let values = |(owner, hour): (u32, u32)| {
            [(owner.into(), is_busy(owner, hour)), ((owners + hour).into(), !is_busy(owner, hour))]
        };
        let values: &[_] = keep(arena, cells.map(values))?;
        let counts = (0..owners + hours).map(|value| (value.into(), Integer(first + value)));
        self.add_cardinality(arena, values.iter().map(|values| &values[..]), counts, u32::MAX)
    }
}
