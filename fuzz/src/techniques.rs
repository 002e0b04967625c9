//! Switches the solver's techniques off, or lowers their thresholds so that small problems reach them.

use cpdl_solver::tuning::{Tuning, Usage};
use fastrand::Rng;

/// Half of the seeds get what users get. For the others, each setting changes one time in three.
pub(crate) fn tuning(seed: u64) -> Tuning {
    let (rng, mut tuning) = (&mut Rng::with_seed(!seed), Tuning::default());
    if rng.bool() {
        return tuning;
    }
    vary(rng, &mut tuning.pigeonholes_after, &[None, Some(0), Some(2), Some(4)]);
    vary(rng, &mut tuning.dive_worlds, &[None, Some(1), Some(2), Some(4)]);
    vary(rng, &mut tuning.proof_words_in_memory, &[64, 512]);
    vary(rng, &mut tuning.closure_steps, &[0, 8]);
    vary(rng, &mut tuning.terminology_atoms, &[0]);
    vary(rng, &mut tuning.layered_solvers, &[false]);
    vary(rng, &mut tuning.shared_successors, &[false]);
    vary(rng, &mut tuning.self_loops, &[false]);
    vary(rng, &mut tuning.first_reduction, &[1, 4]);
    vary(rng, &mut tuning.regression_after, &[None, Some(0), Some(1)]);
    // Small problems hardly ever reach the symbolic search by themselves.
    tuning.symbolic_after = rng.choice([None, Some(0), Some(0), Some(3000)]).flatten();
    vary(rng, &mut tuning.system_globals, &[0]);
    vary(rng, &mut tuning.partition_bundles, &[1]);
    vary(rng, &mut tuning.goal_cases, &[2]);
    vary(rng, &mut tuning.common_consequences, &[false]);
    vary(rng, &mut tuning.doubtful_individuals, &[1]);
    vary(rng, &mut tuning.saturation, &[false]);
    vary(rng, &mut tuning.finite_models_after, &[Some(0)]);
    vary(rng, &mut tuning.narrowed_rules, &[1]);
    vary(rng, &mut tuning.spreading_atoms, &[false]);
    vary(rng, &mut tuning.items_per_thread, &[1]);
    vary(rng, &mut tuning.shortest_turn, &[4, 32]);
    tuning
}

fn vary<T: Copy>(rng: &mut Rng, setting: &mut T, values: &[T]) {
    if rng.u32(..3) == 0 {
        *setting = values[rng.usize(..values.len())];
    }
}

/// Each technique's name in the report, and how often a run used it.
pub(crate) fn uses(usage: &Usage) -> Vec<(&'static str, u64)> {
    vec![
        ("technique: pigeonholes", usage.pigeonholes),
        ("technique: dives", usage.dives),
        ("technique: proof spills", usage.spills),
        ("technique: generated models", usage.generated_models),
        ("technique: absorbed diamonds", usage.absorbed_diamonds),
        ("technique: shared successors", usage.shared_successors),
        ("technique: reductions", usage.reductions),
        ("technique: invariants", usage.invariants),
        ("technique: fair refutations", usage.fair_refutations),
        ("technique: symbolic paths", usage.symbolic_paths),
        ("technique: refinements", usage.refinements),
        ("technique: regressions", usage.regressions),
        ("technique: goal cases", usage.goal_cases),
        ("technique: common consequences", usage.common_consequences),
        ("technique: narrowed rules", usage.narrowed_rules),
        ("technique: spread boxes", usage.spread_boxes),
        ("technique: shedding rounds", usage.shedding_rounds),
        ("technique: saturations", usage.saturations),
        ("technique: widenings", usage.widenings),
        ("technique: finite models", usage.finite_models),
        ("technique: folded models", usage.folded_models),
        ("technique: ground refutations", usage.ground_refutations),
        ("technique: pairwise summaries", usage.pairwise_summaries),
        ("technique: splits", usage.splits),
        ("technique: crowds", usage.crowds),
        ("technique: partitions", usage.partitions),
        ("technique: Skolem names", usage.skolem_names),
        ("technique: namings", usage.namings),
        ("technique: certain facts", usage.certain_facts),
        ("technique: revised choices", usage.revised_choices),
        ("technique: deadlines", usage.deadlines),
    ]
}
