//! Writes a stored row out, term by term, on the open Booleans that a host has.
//!
//! Any other variable is replaced by what is best for the row. So the result holds wherever the stored row does.

use super::point::Point;
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::rows::{Part, Row, RowStore, Side};
use crate::store::{Integer, Literal, Store, gcd};

/// The weight of a Boolean that is not among the terms.
const ABSENT: i64 = i64::MIN;

pub struct Expansion<'a> {
    weights: Stack<'a, i64>,
    literals: Stack<'a, Literal>,
    least: i128,
    inside: Stack<'a, bool>,
    /// For each node and side, the equation that gives its degree, or [`NONE`].
    degrees: Stack<'a, [u32; 3]>,
    pub work: u64,
}

/// What a row is read with.
#[derive(Clone, Copy)]
pub struct Setting<'s, 'a> {
    pub rows: &'s RowStore<'a>,
    pub part: &'s Part<'a>,
    pub point: &'s Point<'a>,
    pub store: &'s Store<'s>,
}

impl<'a> Expansion<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize, nodes: usize) -> Self {
        let (weights, literals) = (carver.stack(booleans), carver.stack(booleans));
        Self {
            weights,
            literals,
            least: 0,
            inside: carver.stack(nodes),
            degrees: carver.stack(nodes),
            work: 0,
        }
    }

    /// Notes the degree equations among the rows that the store has now.
    pub fn begin(&mut self, rows: &RowStore, nodes: usize) {
        self.literals.clear();
        self.weights.refill(rows.booleans as usize, ABSENT);
        self.inside.refill(nodes, false);
        self.degrees.refill(nodes, [NONE; 3]);
        for (index, row) in (0..).zip(rows.all.iter()).filter(|(_, row)| row.is_equation) {
            let (mut sets, mut has_integer) = (rows.sets(row), false);
            rows.terms(row, |variable, _| has_integer |= variable >= rows.booleans);
            if let (Some((part, side, &[node])), None, false) = (sets.next(), sets.next(), has_integer) {
                self.degrees[(part.first_node + node) as usize][side as usize] = index;
            }
        }
    }

    pub fn clear(&mut self, least: i128) {
        self.literals.iter().for_each(|literal| self.weights[literal.boolean() as usize] = ABSENT);
        self.literals.clear();
        self.least = least;
    }

    /// Adds a term, whose literal is positive.
    #[inline]
    fn add(&mut self, literal: Literal, weight: i64) {
        let own = &mut self.weights[literal.boolean() as usize];
        if *own == ABSENT {
            *own = 0;
            self.literals.push(literal);
        }
        *own += weight;
    }

    /// Adds a literal of either sign to a clause.
    pub fn add_to_clause(&mut self, literal: Literal) {
        self.add(Literal::new(literal.boolean(), true), if literal.is_positive() { 1 } else { -1 });
        self.least -= i128::from(!literal.is_positive());
    }

    fn take(&mut self, literal: Literal) -> i64 {
        let own = &mut self.weights[literal.boolean() as usize];
        if *own == ABSENT { 0 } else { core::mem::take(own) }
    }

    /// Adds a row's listed variables and its limit, times `sign`.
    fn add_listed(&mut self, Setting { rows, store, .. }: Setting, row: &Row, sign: i64) {
        self.least += i128::from(sign) * row.least;
        rows.terms(row, |variable, coefficient| {
            let weight = i128::from(sign) * coefficient;
            match variable.checked_sub(rows.booleans).map(Integer) {
                Some(it) => {
                    self.least -= weight * i128::from(if weight > 0 { store.max(it) } else { store.min(it) })
                }
                None => self.add(Literal::new(variable, true), weight as i64),
            }
        });
    }

    /// Adds the cut of a set. That is also its nodes' degrees less the arcs within it, which may be far fewer terms.
    fn add_cut(&mut self, setting: Setting, (part, side, set): (&Part, Side, &[u32]), sign: i64) {
        let graph = &part.graph;
        debug_assert!(graph.directed || side == Side::Both, "an edge has no direction");
        let ports = |node| {
            let leaving = if side == Side::Entering { &[] } else { graph.leaving(node) };
            let entering = if side == Side::Leaving || !graph.directed { &[] } else { graph.entering(node) };
            leaving.iter().chain(entering).filter(move |link| link.node != node)
        };
        set.iter().for_each(|&node| self.inside[node as usize] = true);
        let links = set.iter().flat_map(|&node| ports(node));
        let [crossing, within] = links.clone().fold([0u64; 2], |mut counts, link| {
            counts[usize::from(self.inside[link.node as usize])] += 1;
            counts
        });
        let degree = |this: &Self, node: u32| this.degrees[(part.first_node + node) as usize][side as usize];
        // Of the two forms, only this one counts an edge the same either way.
        let turns_inwards = set.len() > 1
            && (within >> u32::from(side == Side::Both) < crossing || setting.point.lacks_ways(part))
            && set.iter().all(|&node| degree(self, node) != NONE);
        links.for_each(|link| {
            if self.inside[link.node as usize] == turns_inwards {
                self.add(graph.arc(link.arc), if turns_inwards { -sign } else { sign });
            }
        });
        for &node in set {
            self.inside[node as usize] = false;
            if turns_inwards {
                self.add_listed(setting, &setting.rows.all[degree(self, node) as usize], -sign);
            }
        }
        self.work += crossing + within;
    }

    /// Lets an edge stand for its two ways, where the host has neither.
    fn join_ways(&mut self, Setting { part, point, store, .. }: Setting) {
        let is_hidden = |arc| store.is_open(arc) && point.get(arc).is_none();
        for place in 0..self.literals.len() {
            let way = self.literals[place];
            if let Some(arc) = part.graph.arc_of(way)
                && let Some(edge) = part.edge(arc)
                && let back = part.graph.arc((arc + part.edges.len) % (2 * part.edges.len))
                && is_hidden(way)
                && (is_hidden(back) || store.is_false(back))
            {
                let weight = self.take(way);
                let weight = if store.is_false(back) { weight } else { weight.max(self.take(back)) };
                self.add(edge, weight);
            }
        }
    }

    /// Writes out a row, or with a `sign` of -1 the other half of an equation.
    pub fn expand(&mut self, setting: Setting, row: &Row, sign: i64) {
        self.clear(0);
        self.add_listed(setting, row, sign);
        setting.rows.sets(row).for_each(|set| self.add_cut(setting, set, sign));
        if setting.part.edges.len > 0 {
            self.join_ways(setting);
        }
        let (Self { weights, literals, least, .. }, mut divisor) = (self, 0);
        literals.retain(|literal| {
            let weight = &mut weights[literal.boolean() as usize];
            let value = setting.store.value(literal);
            let stays = *weight != 0 && value.is_none() && setting.point.get(literal).is_some();
            if stays {
                divisor = gcd(divisor, weight.unsigned_abs());
            } else {
                *least -= i128::from(if value.unwrap_or(*weight > 0) { *weight } else { 0 });
                *weight = ABSENT;
            }
            stays
        });
        if divisor > 1 {
            literals.iter().for_each(|literal| weights[literal.boolean() as usize] /= divisor as i64);
            *least = -(-*least).div_euclid(divisor.into());
        }
    }

    /// The lower limit. No terms reach one that does not fit.
    pub fn least(&self) -> i64 {
        self.least.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    pub fn terms(&self) -> impl Iterator<Item = (Literal, i64)> {
        self.literals.iter().map(|&literal| (literal, self.weights[literal.boolean() as usize]))
    }

    /// By how much a point breaks it, and the square of its length.
    pub fn violation(&self, point: &Point) -> [f64; 2] {
        self.terms().fold([self.least() as f64, 0.0], |[lack, norm], (literal, weight)| {
            let weight = weight as f64;
            [lack - weight * point.get(literal).unwrap_or(0.0), norm + weight * weight]
        })
    }
}
