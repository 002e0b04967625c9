//! The tableau engine's and-or graph as a picture, in the manner of the paper's figures.

use super::scene::{Arrow, Border, Frame, Scene};
use super::{counted, printable};
use crate::{NodeStatus, TableauFigure, TableauNode};

const MAX_NODES: usize = 200;
const MAX_EDGE_LABEL_CHARS: usize = 40;

impl TableauFigure {
    /// The picture as SVG. It holds the first 200 nodes, and the caption counts the rest.
    pub fn svg(&self) -> String {
        self.scene().svg()
    }

    /// The same picture as DOT.
    pub fn dot(&self) -> String {
        self.scene().dot()
    }

    fn scene(&self) -> Scene {
        let shown = &self.nodes[..self.nodes.len().min(MAX_NODES)];
        let (mut boxes, mut arrows) = (Vec::new(), Vec::new());
        for (from, node) in shown.iter().enumerate() {
            let mut targets: Vec<usize> = node.successors.iter().map(|number| number - 1).collect();
            targets.sort_unstable();
            targets.dedup();
            let inside = targets.partition_point(|&to| to < shown.len());
            boxes.push(frame(node, inside < targets.len()));
            for &to in &targets[..inside] {
                let mut label = printable(shown[to].coming_edge.as_deref().unwrap_or_default());
                if let Some((cut, _)) = label.char_indices().nth(MAX_EDGE_LABEL_CHARS) {
                    label.replace_range(cut.., "…");
                }
                let dashed = node.is_deleted || shown[to].is_deleted;
                arrows.push(Arrow { from, to, label, dashed, both_ways: false });
            }
        }
        let mut caption = vec!["double border: a state; \"at n\": the DSTimeStamp".to_owned()];
        if shown.iter().any(|node| node.is_deleted) {
            caption.push("dashed: the deleted local graph of an incomplete state".to_owned());
        }
        let omitted = self.nodes.len() - shown.len() + self.omitted;
        caption
            .extend((omitted > 0).then(|| format!("{} not shown", counted(omitted, "more node"))));
        Scene { name: "tableau", title: "An and-or graph", boxes, arrows, caption }
    }
}

fn frame(node: &TableauNode, continues: bool) -> Frame {
    let lines = [node.heading()].into_iter().chain(node.label.clone()).chain(node.remarks());
    let mut lines: Vec<String> = lines.map(|line| printable(&line)).collect();
    lines.extend(continues.then(|| "(continues)".to_owned()));
    let (border, fill) = match node.status {
        _ if node.is_deleted => (Border::Dashed, "white"),
        status => (
            if node.is_state { Border::Double } else { Border::Single },
            match status {
                NodeStatus::Unexpanded => "white",
                NodeStatus::Expanded => "#f5f7fa",
                NodeStatus::Incomplete => "#fef3c7",
                NodeStatus::Unsat => "#fee2e2",
                NodeStatus::Sat => "#dcfce7",
            },
        ),
    };
    Frame { lines, border, fill }
}
