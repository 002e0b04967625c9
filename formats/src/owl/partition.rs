//! Disjoint sets of numbers, by union and find.

pub(crate) struct Partition(Vec<usize>);

impl Partition {
    /// Each number below `size` is alone.
    pub(crate) fn new(size: usize) -> Self {
        Partition((0..size).collect())
    }

    /// The least member of the set.
    pub(crate) fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub(crate) fn join(&mut self, left: usize, right: usize) {
        let (left, right) = (self.find(left), self.find(right));
        self.0[left.max(right)] = left.min(right);
    }
}
