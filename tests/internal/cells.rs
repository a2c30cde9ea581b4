//! Cells against a model that copies everything at each push.

use std::vec::Vec;

use super::{Effort, Engine, Installer, Propagator, Sizes, Strategies, Tier};
use crate::arena::{Bytes, Carver};
use crate::graph::Random;
use crate::store::{Cause, Fact, Integer, Literal, Run, Store, TrailedCell};

const BOOLEANS: u32 = 12;
const INTEGERS: u32 = 2;
const DEPTHS: [u32; 3] = [0, 2, u8::MAX as u32];

struct Idle;

impl Propagator for Idle {}

#[derive(Clone, Default)]
struct Model {
    values: [u64; 3],
    /// The levels above the root at which each cell has changed.
    levels: [Vec<u32>; 3],
}

impl Model {
    fn set_cell(&mut self, store: &mut Store, cell: TrailedCell, value: u64) {
        let (old, levels) = (&mut self.values[cell.index as usize], &mut self.levels[cell.index as usize]);
        let needs_room = *old != value && store.level > levels.last().copied().unwrap_or(0);
        let fits = !needs_room || levels.len() < cell.depth as usize;
        assert_eq!(store.set_cell(cell, value), fits);
        if fits {
            *old = value;
            levels.extend(needs_room.then_some(store.level));
        }
    }
}

fn deduce(store: &mut Store, random: &mut Random) {
    let integer = Integer(random.below(INTEGERS));
    let fact = match random.below(6) {
        0 => Literal::new(random.below(BOOLEANS), true).into(),
        _ => Fact::AtLeast(integer, store.min(integer) + 1),
    };
    store.cause = Cause { propagator: 0, payload: 0 };
    _ = store.assert(fact);
}

fn install(into: &mut Installer) -> [TrailedCell; 3] {
    into.add(Tier::Cheap, Idle);
    DEPTHS.map(|depth| into.cell(depth))
}

/// Returns how many entries were merged.
fn walk(room: &mut Bytes, random: &mut Random) -> u64 {
    let sizes = Sizes {
        booleans: BOOLEANS as usize,
        integers: INTEGERS as usize,
        runs: 0,
        needs: Installer::measure(|into| _ = install(into)),
        levels: u8::MAX.into(),
        bound_changes: [4, 200][random.below(2) as usize],
        clause_words: 0,
        learnt_words: 0,
        has_definitions: false,
        has_separation: false,
    };
    let (carver, mut handles) = (&mut Carver::over(room), None);
    let mut engine = Engine::new(carver, &sizes, |_| (0, i64::MAX), |_| Run::default());
    let local = crate::local_search::LocalSearch::new(carver, Default::default(), 0);
    let tables =
        &mut Strategies { branchers: carver.stack(0), heuristics: carver.stack(0), local, registry: None };
    engine.install(carver, tables, |into| handles = Some(install(into)));
    engine.store.stop.callback = Some(&|| true);
    let (cells, mut model, mut below) = (handles.unwrap(), Model::default(), Vec::new());
    for _ in 0..200 {
        let (cell, value) = (cells[random.below(3) as usize], random.below(4).into());
        engine.store.stop.go_on();
        match random.below(12) {
            0 | 1 => {
                engine.push().unwrap();
                below.push(model.clone());
            }
            2 if !below.is_empty() => {
                let level = random.below(engine.level());
                engine.pop_to(level, drop);
                model = below.drain(level as usize..).next().unwrap();
            }
            4 => _ = engine.propagate(Effort::Full, &mut |_| false),
            5 => model.set_cell(&mut engine.store, cell, value),
            6 => {
                let (values, gives_up) = (model.values, random.below(2) == 0);
                let step = engine.consult(Cause::GIVEN, |store, _| {
                    (value..value + 2).for_each(|value| model.set_cell(store, cell, value));
                    if gives_up {
                        while store.stop.poll(u64::MAX).is_ok() {}
                        model.values = values;
                    }
                });
                assert_eq!(step.is_err(), gives_up);
            }
            _ => deduce(&mut engine.store, random),
        }
        assert_eq!(cells.map(|cell| engine.store.cell(cell)), model.values);
    }
    engine.store.merged
}

#[test]
fn cells_follow_pops_merges_and_steps_that_are_given_up() {
    #[repr(align(16))]
    struct Room([core::mem::MaybeUninit<u8>; 1 << 16]);
    let room = &mut Room([core::mem::MaybeUninit::new(0xA5); 1 << 16]);
    let merged = (0..500).map(|seed| {
        std::println!("seed {seed}");
        walk(&mut room.0, &mut Random::new(seed))
    });
    assert!(merged.sum::<u64>() > 1000, "the trail is seldom merged");
}
