//! What each graph constraint means, on a graph of chosen arcs. Nothing here searches or prunes.

use secateur::Degree;

use crate::graphs::Plain;

fn are_distinct(nodes: &[u32]) -> bool {
    std::collections::BTreeSet::from_iter(nodes).len() == nodes.len()
}

impl Plain {
    pub fn loops(&self) -> impl Iterator<Item = u32> {
        self.arcs.iter().filter(|(tail, head)| tail == head).map(|arc| arc.0)
    }

    pub fn degrees(&self, degree: Degree) -> Vec<i64> {
        let mut counts = vec![0; self.nodes as usize];
        for &(tail, head) in self.arcs.iter().filter(|(tail, head)| tail != head) {
            counts[tail as usize] +=
                i64::from(!self.directed || matches!(degree, Degree::Out | Degree::Total));
            counts[head as usize] += i64::from(!self.directed || degree != Degree::Out);
        }
        if degree == Degree::Children && !self.directed {
            counts.iter_mut().for_each(|count| *count -= 1);
            self.loops().for_each(|root| counts[root as usize] += 1);
        }
        counts
    }

    /// The nodes met by going against the arcs from `starts`, each as often as it is a start and else once.
    fn descendants(&self, starts: Vec<u32>) -> Vec<u32> {
        let mut children = vec![Vec::new(); self.nodes as usize];
        for &(tail, head) in &self.arcs {
            children[head as usize].push(tail);
            children[tail as usize].extend((!self.directed).then_some(head));
        }
        let mut seen = vec![false; self.nodes as usize];
        starts.iter().for_each(|&start| seen[start as usize] = true);
        let (mut met, mut next) = (starts, 0);
        while let Some(&node) = met.get(next) {
            next += 1;
            met.extend(
                children[node as usize]
                    .iter()
                    .filter(|&&child| !std::mem::replace(&mut seen[child as usize], true)),
            );
        }
        met
    }

    /// The nodes met by leaving `start` and going on, by each arc once at most, for as long as there is one.
    /// With `stop`, it ends on coming to that node. The arcs walked are taken out.
    pub fn walk(&mut self, start: u32, stop: Option<u32>) -> Vec<u32> {
        let mut exits = vec![Vec::new(); self.nodes as usize];
        for (index, &(tail, head)) in self.arcs.iter().enumerate() {
            exits[tail as usize].push((index, head));
            exits[head as usize].extend((!self.directed).then_some((index, tail)));
        }
        let (mut met, mut used) = (vec![start], vec![false; self.arcs.len()]);
        while let Some(&(index, next)) = exits[met[met.len() - 1] as usize].iter().find(|exit| !used[exit.0])
        {
            used[index] = true;
            met.push(next);
            if Some(next) == stop {
                break;
            }
        }
        let mut used = used.into_iter();
        self.arcs.retain(|_| !used.next().unwrap());
        met
    }

    /// The nodes in order, if the arcs are one path from `start`.
    pub fn as_path(&self, start: u32) -> Option<Vec<u32>> {
        let met = self.clone().walk(start, None);
        (met.len() == self.arcs.len() + 1 && are_distinct(&met)).then_some(met)
    }

    /// The nodes, if the arcs are one cycle or none.
    pub fn as_circuit(&self) -> Option<Vec<u32>> {
        let Some(&(start, _)) = self.arcs.first() else { return Some(Vec::new()) };
        let mut met = self.clone().walk(start, Some(start));
        (met.pop() == Some(start) && met.len() == self.arcs.len() && are_distinct(&met)).then_some(met)
    }

    /// The nodes of each route in order, without the depot, if the arcs are routes.
    pub fn as_routes(&self, depot: u32) -> Option<Vec<Vec<u32>>> {
        let (mut rest, mut routes) = (self.clone(), Vec::new());
        while !rest.arcs.is_empty() {
            let met = rest.walk(depot, Some(depot));
            (met.len() > 2 && met[met.len() - 1] == depot)
                .then(|| routes.push(met[1..met.len() - 1].to_vec()))?;
        }
        are_distinct(&routes.concat()).then_some(routes)
    }

    /// For each node, 1 if it is the end of an arc.
    pub fn ends(&self) -> Vec<i64> {
        let mut marks = vec![0; self.nodes as usize];
        self.arcs.iter().for_each(|&(tail, head)| (marks[tail as usize], marks[head as usize]) = (1, 1));
        marks
    }

    pub fn turned(&self) -> Self {
        Self { arcs: self.arcs.iter().map(|&(tail, head)| (head, tail)).collect(), ..*self }
    }

    pub fn undirected(&self) -> Self {
        Self { directed: false, ..self.clone() }
    }

    /// For each node, whether arcs lead there from `start`.
    pub fn reached(&self, start: u32) -> Vec<bool> {
        let mut reached = vec![false; self.nodes as usize];
        self.turned().descendants(vec![start]).into_iter().for_each(|node| reached[node as usize] = true);
        reached
    }

    /// For each of at most 64 nodes, a bit for each node to which it leads and which leads back. With
    /// `is_strong` false, direction is ignored.
    pub fn components(&self, is_strong: bool) -> Vec<u64> {
        let nodes = 0..self.nodes as usize;
        let mut reach = Vec::from_iter(nodes.clone().map(|node| 1u64 << node));
        for &(tail, head) in &self.arcs {
            reach[tail as usize] |= 1 << head;
            reach[head as usize] |= u64::from(!is_strong) << tail;
        }
        for via in nodes.clone() {
            let onward = reach[via];
            reach.iter_mut().filter(|from| **from >> via & 1 == 1).for_each(|from| *from |= onward);
        }
        let back = |node: usize| nodes.clone().map(|other| (reach[other] >> node & 1) << other).sum::<u64>();
        nodes.clone().map(|node| reach[node] & back(node)).collect()
    }

    /// The six characteristics of the arcs and their ends, in the order of their declaration.
    pub fn characteristics(&self) -> [i64; 6] {
        let (tails, heads) = self
            .arcs
            .iter()
            .fold((0u64, 0u64), |(tails, heads), (tail, head)| (tails | 1 << tail, heads | 1 << head));
        let ends = tails | heads;
        let [weak, strong] = [false, true].map(|is_strong| {
            let components = (0..).zip(self.components(is_strong));
            components.filter(|&(node, members)| (members & ends).trailing_zeros() == node).count() as u32
        });
        let [nodes, sinks, sources] = [ends, ends & !tails, ends & !heads].map(u64::count_ones);
        [self.arcs.len() as u32, nodes, weak, strong, sinks, sources].map(i64::from)
    }

    /// Whether no arc is left after taking away, again and again, those that no other can follow.
    pub fn is_acyclic(&self) -> bool {
        let mut rest = self.arcs.clone();
        loop {
            let (mut exits, before) = (vec![0; self.nodes as usize], rest.len());
            for &(tail, head) in &rest {
                exits[tail as usize] += 1;
                exits[head as usize] += u32::from(!self.directed);
            }
            let least = if self.directed { 1 } else { 2 };
            rest.retain(|&(tail, head)| exits[tail as usize].min(exits[head as usize]) >= least);
            if rest.len() == before {
                return rest.is_empty();
            }
        }
    }

    /// One arc a node, and each node leads to one root.
    pub fn is_forest(&self) -> bool {
        let mut met = self.descendants(self.loops().collect());
        met.sort_unstable();
        self.arcs.len() == self.nodes as usize && met.into_iter().eq(0..self.nodes)
    }
}
