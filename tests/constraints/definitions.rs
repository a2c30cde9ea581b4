//! What each graph constraint means, on a graph of chosen arcs. Nothing here searches or prunes.

use secateur::Degree;

use crate::graphs::Plain;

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

    /// One arc a node, and each node leads to one root.
    pub fn is_forest(&self) -> bool {
        let mut met = self.descendants(self.loops().collect());
        met.sort_unstable();
        self.arcs.len() == self.nodes as usize && met.into_iter().eq(0..self.nodes)
    }
}
