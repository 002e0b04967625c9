//! The terms to decide on first: those of the current request's conflicts, most active first.

const DECAY: f32 = 0.95;
const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    activity: f32,
    position: u32,
    /// The request in which it was last bumped.
    request: u32,
}

pub struct Order {
    entries: Vec<Entry>,
    heap: Vec<u32>,
    increment: f32,
    request: u32,
}

impl Order {
    pub fn new() -> Order {
        Order { entries: Vec::new(), heap: Vec::new(), increment: 1.0, request: 1 }
    }

    pub fn grow(&mut self, terms: usize) {
        self.entries.resize(terms, Entry { activity: 0.0, position: OUTSIDE, request: 0 });
    }

    /// Forgets which terms are of interest, but not how active they were.
    pub fn start_request(&mut self) {
        self.request = self.request.wrapping_add(1);
        self.heap.drain(..).for_each(|term| self.entries[term as usize].position = OUTSIDE);
    }

    pub fn activity(&self, term: usize) -> f32 {
        self.entries[term].activity
    }

    /// For an assigned term, which returns to the heap when it is unassigned.
    pub fn bump(&mut self, term: usize) {
        let entry = &mut self.entries[term];
        (entry.activity, entry.request) = (entry.activity + self.increment, self.request);
        if entry.position != OUTSIDE {
            let position = entry.position as usize;
            self.sift_up(position);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e30 {
            self.increment *= 1e-30;
            self.entries.iter_mut().for_each(|entry| entry.activity *= 1e-30);
        }
    }

    #[inline]
    pub fn release(&mut self, term: usize) {
        let entry = self.entries[term];
        if entry.request == self.request && entry.position == OUTSIDE {
            self.heap.push(term as u32);
            self.sift_up(self.heap.len() - 1);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let top = *self.heap.first()? as usize;
        self.heap.swap_remove(0);
        self.entries[top].position = OUTSIDE;
        if !self.heap.is_empty() {
            self.sift_down();
        }
        Some(top)
    }

    fn activity_at(&self, position: usize) -> f32 {
        self.entries[self.heap[position] as usize].activity
    }

    fn place(&mut self, term: u32, position: usize) {
        self.heap[position] = term;
        self.entries[term as usize].position = position as u32;
    }

    fn sift_up(&mut self, mut position: usize) {
        let (term, activity) = (self.heap[position], self.activity_at(position));
        while position > 0 && self.activity_at((position - 1) / 2) < activity {
            self.place(self.heap[(position - 1) / 2], position);
            position = (position - 1) / 2;
        }
        self.place(term, position);
    }

    fn sift_down(&mut self) {
        let (term, activity, mut position) = (self.heap[0], self.activity_at(0), 0);
        while 2 * position + 1 < self.heap.len() {
            let mut child = 2 * position + 1;
            child += usize::from(
                child + 1 < self.heap.len()
                    && self.activity_at(child + 1) > self.activity_at(child),
            );
            if self.activity_at(child) <= activity {
                break;
            }
            self.place(self.heap[child], position);
            position = child;
        }
        self.place(term, position);
    }
}
