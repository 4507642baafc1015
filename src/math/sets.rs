//! Disjoint sets of the numbers from 0, which can be joined.

pub struct Sets {
    /// Following these leads to the least member of a set.
    leaders: Vec<usize>,
}

impl Sets {
    /// With each number by itself.
    pub fn new(count: usize) -> Self {
        Self { leaders: Vec::from_iter(0..count) }
    }

    fn least(&mut self, mut member: usize) -> usize {
        while self.leaders[member] != member {
            self.leaders[member] = self.leaders[self.leaders[member]];
            member = self.leaders[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.least(a), self.least(b));
        self.leaders[a.max(b)] = a.min(b);
    }

    /// Each set in order, and they in the order of their least members.
    pub fn all(mut self) -> Vec<Vec<usize>> {
        let mut sets = vec![Vec::new(); self.leaders.len()];
        (0..sets.len()).for_each(|member| sets[self.least(member)].push(member));
        sets.retain(|set| !set.is_empty());
        sets
    }
}
