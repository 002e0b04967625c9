//! Places boxes in rows, after Sugiyama. An arrow gets a slot in each row it crosses, so it meets no box.

const GAP: f64 = 18.0;
const ROW_GAP: f64 = 20.0;
const SWEEPS: usize = 12;

/// The room that an item needs. Its anchor is where arrows aim: `left` and `right` are measured from it.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

/// A box, or the place where a link crosses a row.
#[derive(Default)]
pub(super) struct Slot {
    pub x: f64,
    pub y: f64,
    pub row_height: f64,
    pub extent: Extent,
    row: usize,
    /// The slots it is joined to, in the row above and in the row below.
    neighbours: [Vec<usize>; 2],
}

/// The way of a link: its slots from the upper box to the lower one.
pub(super) struct Route {
    pub slots: Vec<usize>,
    pub label_slot: usize,
}

pub(super) struct Layout {
    /// The boxes come first, in their order.
    pub slots: Vec<Slot>,
    pub routes: Vec<Route>,
    pub width: f64,
    pub height: f64,
}

impl Layout {
    /// A link joins a box to one with a higher number, and has a label of the given extent.
    pub fn new(boxes: &[Extent], links: &[(usize, usize, Extent)]) -> Self {
        let mut slots: Vec<_> =
            boxes.iter().map(|&extent| Slot { extent, ..Slot::default() }).collect();
        for lower in 0..boxes.len() {
            let above = links.iter().filter(|link| link.1 == lower);
            // Every other row is left for labels.
            slots[lower].row = above.map(|link| slots[link.0].row + 2).max().unwrap_or(0);
        }
        let routes = links.iter().map(|&link| route(&mut slots, link)).collect();
        let mut rows = vec![Vec::new(); slots.iter().map(|slot| slot.row + 1).max().unwrap_or(0)];
        slots.iter().enumerate().for_each(|(id, slot)| rows[slot.row].push(id));
        let mut layout = Layout { slots, routes, width: 0.0, height: 0.0 };
        for sweep in 0..=SWEEPS {
            let count = rows.len();
            for step in 0..count {
                let row = if sweep % 2 == 0 { step } else { count - 1 - step };
                layout.settle(&mut rows[row], sweep % 2..sweep % 2 + 1, true);
            }
        }
        for _ in 0..4 * SWEEPS {
            rows.iter_mut().for_each(|row| layout.settle(row, 0..2, false));
        }
        layout.frame(&rows);
        layout
    }

    /// Moves a row's slots as near to their neighbours on the given sides as their widths allow.
    fn settle(&mut self, row: &mut [usize], sides: std::ops::Range<usize>, reorder: bool) {
        let slots = &mut self.slots;
        for &id in row.iter() {
            let pulls = slots[id].neighbours[sides.clone()].concat();
            if !pulls.is_empty() {
                slots[id].x =
                    pulls.iter().map(|&other| slots[other].x).sum::<f64>() / pulls.len() as f64;
            }
        }
        if reorder {
            row.sort_by(|&a, &b| slots[a].x.total_cmp(&slots[b].x));
        }
        // Least squares under the order, by pooling adjacent violators. A pool is a sum and a count.
        let (mut pools, mut offsets, mut edge) = (Vec::<(f64, usize)>::new(), Vec::new(), 0.0);
        let mean = |(sum, count): (f64, usize)| sum / count as f64;
        for &id in row.iter() {
            let offset = edge + slots[id].extent.left;
            edge = offset + slots[id].extent.right + GAP;
            offsets.push(offset);
            let mut pool = (slots[id].x - offset, 1);
            while let Some(last) = pools.pop_if(|last| mean(*last) > mean(pool)) {
                pool = (pool.0 + last.0, pool.1 + last.1);
            }
            pools.push(pool);
        }
        let shifts = pools.iter().flat_map(|&pool| std::iter::repeat_n(mean(pool), pool.1));
        for ((&id, offset), shift) in row.iter().zip(offsets).zip(shifts) {
            slots[id].x = offset + shift;
        }
    }

    /// Stacks the rows and moves the whole to the origin.
    fn frame(&mut self, rows: &[Vec<usize>]) {
        let left = self.slots.iter().map(|slot| slot.x - slot.extent.left).fold(f64::MAX, f64::min);
        let mut top = 0.0;
        for row in rows {
            let height = row.iter().map(|&id| self.slots[id].extent.height).fold(0.0, f64::max);
            for &id in row {
                let slot = &mut self.slots[id];
                (slot.x, slot.y, slot.row_height) = (slot.x - left, top + height / 2.0, height);
                self.width = self.width.max(slot.x + slot.extent.right);
            }
            self.height = top + height;
            // A crowded row has slanted arrows, which need more room.
            top = self.height + ROW_GAP + 2.0 * row.len().min(16) as f64;
        }
    }
}

fn route(slots: &mut Vec<Slot>, (upper, lower, label): (usize, usize, Extent)) -> Route {
    let (first, last) = (slots[upper].row, slots[lower].row);
    let label_row = (first + (last - first) / 2 - 1) | 1;
    let mut route = Route { slots: vec![upper], label_slot: slots.len() + label_row - first - 1 };
    for row in first + 1..last {
        route.slots.push(slots.len());
        let extent = if row == label_row { label } else { Extent::default() };
        slots.push(Slot { row, extent, ..Slot::default() });
    }
    route.slots.push(lower);
    for pair in route.slots.windows(2) {
        slots[pair[0]].neighbours[1].push(pair[1]);
        slots[pair[1]].neighbours[0].push(pair[0]);
    }
    route
}
