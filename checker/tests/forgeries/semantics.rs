//! The checker's verdict on random models, against the definitions read literally.

use cpdl_formats::parse;
use fastrand::Rng;
use serde_json::json;

use crate::draft::*;
use crate::kripke::*;

#[test]
fn a_formula_holds_at_the_root_exactly_when_its_definition_says() {
    for seed in 0..1200 {
        let rng = &mut Rng::with_seed(seed);
        let text = format!("{AUTOMATA} local {}", formula(rng, 2 + seed as u32 % 3));
        let model = Kripke::random(rng);
        let (expected, draft) = (model.satisfies(&parse(&text).unwrap()), model.draft(&text));
        assert_eq!(draft.check().is_ok(), expected, "{text}\n{}", draft.text());
    }
}

/// `q` is made to hold where the formula does, so that its value at every world is compared.
#[test]
fn a_formula_holds_at_each_world_exactly_when_its_definition_says() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let depth = 1 + seed as u32 % 4;
        let formula =
            format!("<{}>{}", program(rng, depth, true), formula(rng, 1)).replace('q', "p");
        let (text, mut model) = (format!("{AUTOMATA} global q <-> {formula}"), Kripke::random(rng));
        let problem = parse(&format!("{AUTOMATA} prove {formula}")).unwrap();
        model.valuation[1] = model.truth(&problem, problem.conjecture().unwrap());
        assert!(model.draft(&text).check().is_ok(), "{text}\n{}", model.draft(&text).text());
        let world = rng.usize(..model.size);
        model.valuation[1] ^= 1 << world;
        model
            .draft(&text)
            .is_rejected(&format!("the model: statement 1 is not met at world {world}"));
    }
}

/// Under `<c>`, a term is evaluated on a span that starts and ends anywhere among the words of bits.
#[test]
fn a_formula_holds_at_a_far_world_exactly_when_its_definition_says() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let formula = formula(rng, 1 + seed as u32 % 3);
        let model = std::iter::repeat_with(|| Kripke::random(rng)).find(|m| m.size > 65).unwrap();
        let problem = parse(&format!("{AUTOMATA} prove {formula}")).unwrap();
        let truth = model.truth(&problem, problem.conjecture().unwrap());
        let text = format!("{AUTOMATA} local <c>{formula}");
        for far in [63, 64, rng.usize(65..model.size)] {
            let mut draft = model.draft(&text);
            let root = draft.lines.iter_mut().find_map(|line| line.get_mut("world")).unwrap();
            root["edges"].as_array_mut().unwrap().push(json!([C, far]));
            assert_eq!(draft.check().is_ok(), truth >> far & 1 == 1, "{text}\n{}", draft.text());
        }
    }
}

#[test]
fn an_inclusion_is_accepted_only_if_it_holds() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let right = ["a", "b", "a^-"][rng.usize(..3)];
        let text =
            format!("{AUTOMATA} inclusion {} <= {right}", program(rng, seed as u32 % 3, false));
        let model = Kripke::random(rng);
        let (holds, draft) = (model.satisfies(&parse(&text).unwrap()), model.draft(&text));
        // Generated relations must be closed as languages, which is more than this model needs.
        let verified = draft.check().is_ok();
        assert!(
            verified == holds || holds && model.generated != Generated::No,
            "{text}\n{}",
            draft.text()
        );
    }
}
