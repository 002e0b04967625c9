//! What a world asks of its successors along a link, and what they may ask of it in return.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::cdcl::Assumption;
use super::label::{Base, Label};
use super::meaning::{Carried, Logic};
use crate::normal::{Lit, Sym};

/// Between questions, no more converse boxes than this stay forbiddable along one symbol.
const MOST_FORBIDDABLE: usize = 128;

/// The paper's Label and DFmls, less the diamond's own body.
#[derive(Clone)]
pub struct Request {
    /// The label of the world that asks.
    pub parent: Label,
    /// The edges from the parent to the successor. Only counting makes more than one.
    pub symbols: Vec<Sym>,
    /// In order, one for each body that is not in the base.
    pub carried: Vec<Carried>,
    /// The bodies, and then the converse boxes that are forbidden.
    pub assumptions: Vec<Assumption>,
    hash: u64,
    /// The same for the bodies alone, if something is forbidden.
    loose_hash: Option<u64>,
}

impl Request {
    /// A request that carries nothing.
    pub fn bare(parent: Label, symbols: Vec<Sym>) -> Request {
        Request {
            parent,
            symbols,
            carried: Vec::new(),
            assumptions: Vec::new(),
            hash: 0,
            loose_hash: None,
        }
    }

    /// The symbol of a request for a plain diamond.
    pub fn symbol(&self) -> Sym {
        debug_assert_eq!(self.symbols.len(), 1);
        self.symbols[0]
    }

    /// The literals that the successor must need.
    pub fn needed(&self) -> impl Iterator<Item = Lit> + Clone {
        self.assumptions.iter().filter(|wanted| wanted.needed).map(|wanted| wanted.literal)
    }

    /// What the answer to this request with a diamond's bodies is remembered by.
    pub fn key(&self, bodies: &[Lit]) -> u64 {
        FxBuildHasher.hash_one((self.hash, bodies))
    }

    /// That key, and then one that it shares with the requests that differ only in what they forbid.
    pub fn keys(&self, bodies: &[Lit]) -> impl Iterator<Item = u64> {
        let hashes = [self.hash].into_iter().chain(self.loose_hash);
        hashes.map(move |hash| FxBuildHasher.hash_one((hash, bodies)))
    }

    pub fn carrier_of(&self, body: Lit) -> Option<Carried> {
        let at = self.carried.binary_search_by_key(&body, |carried| carried.body).ok()?;
        Some(self.carried[at])
    }
}

/// Makes requests.
#[derive(Default)]
pub struct Requests {
    /// By symbol: what the boxes of the base carry along it.
    from_base: FxHashMap<Sym, Vec<Carried>>,
    /// By symbol: the converse boxes that a successor once chose although its parent lacked their
    /// bodies. Only these are ever forbidden: the paper's rule (conv), applied lazily.
    forbiddable: FxHashMap<Sym, Vec<Carried>>,
}

impl Requests {
    /// From now on, a request forbids these converse boxes unless its parent has their bodies.
    pub fn forbid(&mut self, refused: &[Carried]) {
        for group in refused.chunk_by(|one, next| one.symbol == next.symbol) {
            let boxes = self.forbiddable.entry(group[0].symbol.converse()).or_default();
            boxes.extend(group);
            boxes.sort_unstable();
            boxes.dedup();
        }
    }

    /// Each request lists what it forbids, and most boxes matter to one question only. Within a
    /// question none is forgotten, or the same successor could be refused for ever.
    pub fn forget_if_many(&mut self) {
        self.forbiddable.retain(|_, boxes| boxes.len() <= MOST_FORBIDDABLE);
    }

    fn carried_by_base(&mut self, logic: &mut Logic, base: &Base, symbol: Sym) -> &[Carried] {
        self.from_base.entry(symbol).or_insert_with(|| {
            let carried = |&owner: &Lit| logic.carried(owner, symbol);
            base.literals().iter().filter_map(carried).filter(|c| !base.has(c.body)).collect()
        })
    }

    /// What the boxes of a world carry along these edges, in order, one for each body. `boxes` may be
    /// its whole label.
    pub fn carried(
        &mut self,
        logic: &mut Logic,
        base: &Base,
        boxes: &[Lit],
        symbols: &[Sym],
    ) -> Vec<Carried> {
        let mut carried = Vec::new();
        for &symbol in symbols {
            if !logic.meanings.has_boxes_along(symbol) {
                continue;
            }
            carried.extend_from_slice(self.carried_by_base(logic, base, symbol));
            let own = boxes.iter().filter_map(|&owner| logic.carried(owner, symbol));
            carried.extend(own.filter(|carried| !base.has(carried.body)));
        }
        // The sort is stable, so a body keeps its owner from the base, which weakens no lemma.
        carried.sort_by_key(|carried| carried.body);
        carried.dedup_by_key(|carried| carried.body);
        carried
    }

    pub fn request(
        &mut self,
        logic: &mut Logic,
        base: &Base,
        parent: &Label,
        symbols: &[Sym],
    ) -> Request {
        let carried = self.carried(logic, base, parent, symbols);
        let mut assumptions: Vec<_> = carried.iter().map(|c| Assumption::need(c.body)).collect();
        for boxes in symbols.iter().filter_map(|symbol| self.forbiddable.get(symbol)) {
            let mut reader = parent.reader();
            let forbidden = boxes.iter().filter(|c| !base.has(c.body) && !reader.has(c.body));
            assumptions.extend(forbidden.map(|carried| Assumption::forbid(carried.owner)));
        }
        let hash = FxBuildHasher.hash_one(&assumptions);
        let bodies = &assumptions[..carried.len()];
        let loose_hash = (bodies.len() < assumptions.len()).then(|| FxBuildHasher.hash_one(bodies));
        Request {
            parent: parent.clone(),
            symbols: symbols.to_vec(),
            carried,
            assumptions,
            hash,
            loose_hash,
        }
    }

    /// Shows `refuse` each converse box of a successor whose body the parent lacks, until it returns
    /// false. Returns whether it never did. `boxes` may be the successor's whole label.
    pub fn refusals(
        &mut self,
        logic: &mut Logic,
        base: &Base,
        (parent, symbols): (&Label, &[Sym]),
        boxes: &[Lit],
        mut refuse: impl FnMut(Carried) -> bool,
    ) -> bool {
        symbols.iter().map(|symbol| symbol.converse()).all(|back| {
            let mut reader = parent.reader();
            let mut passes = |c: Carried| base.has(c.body) || reader.has(c.body) || refuse(c);
            !logic.meanings.has_boxes_along(back)
                || (self.carried_by_base(logic, base, back).iter().all(|&c| passes(c))
                    && boxes.iter().filter_map(|&owner| logic.carried(owner, back)).all(passes))
        })
    }
}
