//! Which arcs and nodes a picture shows, and in what state. O(n + m) time, and a byte for each.

use hashbrown::{HashMap, HashSet};

use super::Marks;
use super::look::State;
use crate::draw::Caption;
use crate::draw::geometry::{Point, Rect, point};
use crate::read::{Decimal, GraphFile, Name};
use crate::report::Report;
use crate::wording::counted;

/// The most arcs of one state, and the most nodes that no drawn arc touches.
const MOST_ON_A_MAP: usize = 20_000;
const MOST_ON_A_CIRCLE: usize = 5_000;
/// Arcs that are not in the answer become a smear once they are, together, so many times as long as the
/// picture is wide.
const SMEAR: f64 = 100.0;
/// Open arcs get this much more where they are the news, for want of a solution.
const LEEWAY: f64 = 6.0;
/// The usual length of an arc across a circle, by the same measure.
const CHORD: f64 = 0.5;

pub struct Node<'g> {
    /// Its index in the file.
    pub index: u32,
    pub name: Name<'g>,
    pub state: State,
    /// Within the unit square.
    pub place: Option<Point>,
}

pub struct Arc {
    /// Its index in the file.
    pub index: u32,
    /// Indices into the scene's nodes, the way that the solution uses it.
    pub ends: [usize; 2],
    pub weight: Decimal,
    pub state: State,
}

pub struct Scene<'g> {
    /// In the file's order.
    pub nodes: Vec<Node<'g>>,
    /// By state, and within it in the order of the answer or of the file.
    pub arcs: Vec<Arc>,
    pub directed: bool,
    pub has_solution: bool,
    pub has_weights: bool,
}

impl<'g> Scene<'g> {
    pub fn new(file: &'g GraphFile, marks: &Marks, report: &Report, caption: &mut Caption) -> Self {
        let (arc_states, node_states) = states(file, marks, report);
        let map = Map::new(file, caption);
        let most = if map.is_some() { MOST_ON_A_MAP } else { MOST_ON_A_CIRCLE };
        let shown = pick_arcs(file, &arc_states, report, map.as_ref(), most, caption);
        let turned = turned(file, report);
        let ends = |arc: u32| {
            let [tail, head] = [file.tails[arc as usize], file.heads[arc as usize]];
            if turned.contains(&arc) { [head, tail] } else { [tail, head] }
        };
        let touched = shown.iter().flat_map(|&arc| ends(arc));
        // On a circle, bare nodes would only take room from an answer whose surroundings are left out.
        let is_bare = map.is_none() && report.arcs.is_some() && shown.len() < arc_states.len();
        let nodes = pick_nodes(&node_states, touched, most, is_bare, caption);

        let places: HashMap<u32, usize> = nodes.iter().copied().zip(0..).collect();
        let arc = |index: u32| Arc {
            index,
            ends: ends(index).map(|node| places[&node]),
            weight: file.scale.show(file.weights[index as usize]),
            state: arc_states[index as usize],
        };
        let node = |&index: &u32| Node {
            index,
            name: file.nodes.name(index),
            state: node_states[index as usize],
            place: map.as_ref().and_then(|map| map.place(index)),
        };
        let is_plain = |arc: usize| {
            file.scale.show(file.weights[arc]) == 1.into()
                || file.weights[arc] == 0 && file.tails[arc] == file.heads[arc]
        };
        Self {
            nodes: nodes.iter().map(node).collect(),
            arcs: shown.into_iter().map(arc).collect(),
            directed: file.directed,
            has_solution: report.arcs.is_some(),
            has_weights: !(0..file.weights.len()).all(is_plain),
        }
    }

    /// The states that some arc has, each with its words, and the same for nodes.
    pub fn legend(&self) -> [Vec<(State, String)>; 2] {
        let keys = |noun, is_used: &dyn Fn(State) -> bool| {
            let used = State::ALL.into_iter().filter(|&state| is_used(state));
            used.map(|state| (state, state.describe(noun, self.has_solution))).collect()
        };
        [
            keys("arc", &|state| self.arcs.iter().any(|arc| arc.state == state)),
            keys("node", &|state| self.nodes.iter().any(|node| node.state == state)),
        ]
    }
}

/// The edges that the solution uses from head to tail.
fn turned(file: &GraphFile, report: &Report) -> HashSet<u32> {
    let used = report.arcs.iter().flatten().map(|arc| (arc.index, arc.from));
    used.filter(|&(arc, from)| from != file.nodes.name(file.tails[arc as usize]))
        .map(|(arc, _)| arc)
        .collect()
}

/// The state of each arc, and of each node.
fn states(file: &GraphFile, marks: &Marks, report: &Report) -> (Vec<State>, Vec<State>) {
    let (mut arcs, mut nodes) = (vec![State::Open; file.tails.len()], vec![State::Open; file.nodes.len()]);
    for arc in report.arcs.iter().flatten().map(|arc| arc.index as usize) {
        arcs[arc] = State::Chosen;
        nodes[file.tails[arc] as usize] = State::Chosen;
        nodes[file.heads[arc] as usize] = State::Chosen;
    }
    let alone = report.prizes.iter().flat_map(|prizes| prizes.nodes.first());
    alone
        .filter_map(|name| file.nodes.find(&name.to_string()))
        .for_each(|node| nodes[node as usize] = State::Chosen);
    marks.terminals.iter().for_each(|&node| nodes[node as usize] = State::Terminal);
    let settle = |states: &mut [State], index: u32, is_required| {
        states[index as usize] = states[index as usize].and(is_required);
    };
    marks.arcs.iter().for_each(|&(arc, is_required)| settle(&mut arcs, arc, is_required));
    marks.nodes.iter().for_each(|&(node, is_required)| settle(&mut nodes, node, is_required));
    if let Some(decided) = &report.decided {
        for (ids, is_required) in [(&decided.required_arcs, true), (&decided.forbidden_arcs, false)] {
            ids.iter().for_each(|id| settle(&mut arcs, id - 1, is_required));
        }
        for (names, is_required) in [(&decided.required_nodes, true), (&decided.forbidden_nodes, false)] {
            let named = names.iter().filter_map(|name| file.nodes.find(&name.to_string()));
            named.for_each(|node| settle(&mut nodes, node, is_required));
        }
    }
    (arcs, nodes)
}

/// The arcs to draw. Those in the answer are cut short at worst; of another state it takes all or none.
fn pick_arcs(
    file: &GraphFile,
    states: &[State],
    report: &Report,
    map: Option<&Map>,
    most: usize,
    caption: &mut Caption,
) -> Vec<u32> {
    let has_solution = report.arcs.is_some();
    let length = |arc: u32| {
        let ends = [file.tails[arc as usize], file.heads[arc as usize]];
        match ends.map(|node| map.and_then(|map| map.place(node))) {
            [Some(tail), Some(head)] => (head - tail).length(),
            _ => CHORD,
        }
    };
    let (mut shown, mut left_out) = (Vec::new(), Vec::new());
    for state in State::ALL {
        let count = states.iter().filter(|&&own| own == state).count();
        let candidates: Box<dyn Iterator<Item = u32>> = match &report.arcs {
            Some(arcs) if state.is_in() => {
                // A trip may take an arc more than once.
                let mut seen = HashSet::new();
                Box::new(arcs.iter().map(|arc| arc.index).filter(move |&arc| seen.insert(arc)))
            }
            _ => Box::new(0..states.len() as u32),
        };
        let arcs: Vec<_> = candidates.filter(|&arc| states[arc as usize] == state).take(most).collect();
        let (noun, ink) = (state.describe("arc", has_solution), arcs.iter().map(|&arc| length(arc)));
        let room = if state == State::Open && !has_solution { SMEAR * LEEWAY } else { SMEAR };
        if state.is_in() || count <= most && ink.sum::<f64>() <= room {
            caption.note_cut(arcs.len(), count, &format!("{noun}s"));
            shown.extend(arcs);
        } else {
            left_out.push(counted(count, &noun));
        }
    }
    if !left_out.is_empty() {
        caption.note(&format!("Left out, as too many to tell apart: {}.", left_out.join(" and ")));
    }
    shown.sort_by_key(|&arc| states[arc as usize]);
    shown
}

/// The nodes to draw, rising: the touched ones and then, up to `most`, the settled and perhaps the open ones.
fn pick_nodes(
    states: &[State],
    touched: impl Iterator<Item = u32>,
    most: usize,
    skips_open: bool,
    caption: &mut Caption,
) -> Vec<u32> {
    let mut shown: Vec<_> = touched.collect();
    shown.sort_unstable();
    shown.dedup();
    for state in State::ALL.into_iter().filter(|&state| state != State::Open || !skips_open) {
        let is_wanted = |node: &u32| states[*node as usize] == state && shown.binary_search(node).is_err();
        let (wanted, room) = ((0..states.len() as u32).filter(is_wanted), most.saturating_sub(shown.len()));
        // An even sample keeps the outline of a map.
        let more = wanted.clone().step_by(wanted.count().div_ceil(room.max(1)).max(1)).take(room);
        shown.extend(more.collect::<Vec<_>>());
        shown.sort_unstable();
    }
    if shown.len() < states.len() {
        let rest = counted(states.len() - shown.len(), "node");
        caption.note(&format!("Left out: {rest} that no drawn arc touches."));
    }
    shown
}

/// Fits the file's coordinates into the unit square, with north up and both axes to one scale.
struct Map<'g> {
    file: &'g GraphFile,
    corner: Point,
    side: f64,
}

impl<'g> Map<'g> {
    /// Halved, so that no difference overflows.
    fn halved(place: [f64; 2]) -> Point {
        point(place[0], -place[1]) * 0.5
    }

    fn new(file: &'g GraphFile, caption: &mut Caption) -> Option<Self> {
        let bounds = Rect::of(file.places.iter().flatten().copied().map(Self::halved))?;
        let side = bounds.size().x.max(bounds.size().y);
        if !side.is_normal() {
            caption.note("The coordinates do not tell the nodes apart, and are not used.");
            return None;
        }
        Some(Self { file, corner: bounds.min, side })
    }

    fn place(&self, node: u32) -> Option<Point> {
        let offset = Self::halved(self.file.places[node as usize]?) - self.corner;
        Some(point(offset.x / self.side, offset.y / self.side))
    }
}
