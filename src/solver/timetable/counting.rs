//! The fewest hours that counting allows, and who is to blame when the limit is below that.

use super::school::{Culprit, School, Shortage};
use crate::arena::{Carver, Stack};
use crate::graph::colouring::Edges;
use crate::graph::sort::sort_by_key;
use crate::graph::stop::{Stop, Stoppable};

/// Teachers and classes are the nodes of one graph, with the teachers first.
pub struct Counts<'a> {
    pub degrees: &'a mut [u32],
    /// A node with lessons and an hour in which it is away, sorted and each once. Hours past the limit are left out.
    pub away: Stack<'a, [u32; 2]>,
    /// The same as an hour and a side.
    by_hour: Stack<'a, [u32; 2]>,
    /// Each lesson as its two nodes and its number, sorted. It is empty if nobody is ever away.
    pub lessons: Stack<'a, [u32; 3]>,
}

impl<'a> Counts<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, lessons: usize, away: usize) -> Self {
        Self {
            degrees: carver.filled(nodes, 0),
            away: carver.stack(away),
            by_hour: carver.stack(away),
            lessons: carver.stack(if away > 0 { lessons } else { 0 }),
        }
    }

    /// Returns the largest degree.
    pub fn load(&mut self, school: &School, edges: &Edges, stop: &Stop) -> Stoppable<u32> {
        let degree = edges.add_degrees(self.degrees);
        for (pairs, nodes) in school.away.into_iter().zip([0..edges.offset, edges.offset..edges.nodes]) {
            let known =
                pairs.iter().filter_map(|&[name, hour]| Some([nodes.clone().nth(name as usize)?, hour]));
            self.away.extend(
                known.filter(|&[node, hour]| hour < school.most_hours && self.degrees[node as usize] > 0),
            );
        }
        self.away.sort_unstable();
        let mut last = None;
        self.away.retain(|pair| last.replace(pair) != Some(pair));
        self.by_hour.extend(self.away.iter().map(|&[node, hour]| [hour, (node >= edges.offset).into()]));
        self.by_hour.sort_unstable();
        stop.poll(self.away.len() as u64)?;
        let lessons = (0..edges.count()).map(|lesson| (edges.ends(lesson), lesson));
        if !self.away.is_empty() {
            self.lessons.extend(lessons.map(|([teacher, class], lesson)| [teacher, class, lesson]));
            sort_by_key(&mut self.lessons, |&lesson| lesson, stop)?;
        }
        Ok(degree)
    }

    /// The lessons of each teacher with each class.
    pub fn pairs(&self) -> impl Iterator<Item = &[[u32; 3]]> + Clone {
        self.lessons.chunk_by(|a, b| a[..2] == b[..2])
    }

    /// A node's part of `away`, for the hours before `end`.
    fn away_before(&self, node: u32, end: u32) -> &[[u32; 2]] {
        let [first, last] = [0, end].map(|hour| self.away.partition_point(|&pair| pair < [node, hour]));
        &self.away[first..last]
    }

    /// The hours in which either of two nodes is away, rising.
    fn hours_away(&self, nodes: [u32; 2]) -> impl Iterator<Item = u32> {
        let mut rows =
            nodes.map(|node| self.away_before(node, u32::MAX).iter().map(|pair| pair[1]).peekable());
        core::iter::from_fn(move || {
            let hour = rows.iter_mut().filter_map(|row| row.peek().copied()).min()?;
            rows.iter_mut().for_each(|row| _ = row.next_if_eq(&hour));
            Some(hour)
        })
    }

    /// The fewest hours, or the first count that fails within the limit. A stop only weakens it.
    pub fn least_hours(&self, school: &School, edges: &Edges, stop: &Stop) -> Result<u32, Shortage> {
        let fit = |culprit, nodes, lessons: u32| {
            let hours = self.hours_away(nodes).fold(lessons, |hours, away| hours + u32::from(away < hours));
            let places = || school.most_hours - self.hours_away(nodes).count() as u32;
            if hours <= school.most_hours {
                Ok(hours)
            } else {
                Err(Shortage { culprit, lessons, places: places() })
            }
        };
        let mut least = 0;
        for (node, &lessons) in (0u32..).zip(self.degrees.iter()) {
            let culprit = node.checked_sub(edges.offset).map_or(Culprit::Teacher(node), Culprit::Class);
            least = least.max(fit(culprit, [node; 2], lessons)?);
        }
        for pair in self.pairs().take_while(|_| stop.visit().is_ok()) {
            let [teacher, class, _] = pair[0];
            // Most pairs plainly fit, which saves reading a teacher's hours once for each class.
            if pair.len() + self.away_before(teacher, least).len() + self.away_before(class, least).len()
                <= least as usize
            {
                continue;
            }
            least = least.max(fit(
                Culprit::Pair(teacher, class - edges.offset),
                [teacher, class],
                pair.len() as u32,
            )?);
        }
        let (lessons, places) = (edges.count(), school.rooms.saturating_mul(school.most_hours));
        if places < lessons {
            return Err(Shortage { culprit: Culprit::Rooms, lessons, places });
        }
        let (teachers, classes) = self.degrees.split_at(edges.offset as usize);
        let present =
            [teachers, classes].map(|side| side.iter().filter(|&&lessons| lessons > 0).count() as u32);
        let (mut away, mut hours, mut places) = (self.by_hour.iter().peekable(), 0, 0);
        while places < lessons {
            if hours == school.most_hours {
                return Err(Shortage { culprit: Culprit::Hours, lessons, places });
            }
            let mut present = present;
            while let Some(&[_, side]) = away.next_if(|pair| pair[0] == hours) {
                present[side as usize] -= 1;
            }
            (hours, places) = (hours + 1, places + school.rooms.min(present[0]).min(present[1]));
        }
        Ok(least.max(hours))
    }
}
