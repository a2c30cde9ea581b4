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

    /// One arc a node, and each node leads to one root.
    pub fn is_forest(&self) -> bool {
        let mut met = self.descendants(self.loops().collect());
        met.sort_unstable();
        self.arcs.len() == self.nodes as usize && met.into_iter().eq(0..self.nodes)
    }
}
