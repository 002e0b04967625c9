//! Fair runs in formulas, and LTL along a protocol's actions. Every answer is checked.

use cpdl_solver::Answer::{self, Invalid, Sat, Unsat, Valid};
use cpdl_solver::explain::Explanation;
use cpdl_solver::tuning::Tuning;
use cpdl_solver::{Options, Solution, solve};

fn solved(text: &str, tuning: Tuning) -> Solution {
    let mut options = Options::default();
    options.tuning = tuning;
    let problem = cpdl_formats::parse(text).unwrap();
    let solution = solve(&problem, &options).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert!(solution.checked());
    solution
}

/// The symbolic search goes first, however small the problem is.
fn eager() -> Tuning {
    Tuning { symbolic_after: Some(0), system_globals: 0, ..Tuning::default() }
}

/// The answer must come before any world is built.
#[track_caller]
fn answers_symbolically(text: &str, expected: Answer) -> Solution {
    let solution = solved(text, Tuning::default());
    assert_eq!((solution.answer(), solution.stats().search_worlds), (expected, 0), "{text}");
    solution
}

fn joined(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(separator)
}

/// `tick` counts down, and `rest` changes nothing.
fn counter(bits: usize) -> String {
    joined(bits, "\n", |bit| {
        let clears =
            format!("(x{bit} <-> true{})", joined(bit, "", |lower| format!(" & ~x{lower}")));
        format!(
            "global {clears} -> [tick]~x{bit} global ~{clears} -> [tick]x{bit}
             global x{bit} -> [rest]x{bit} global ~x{bit} -> [rest]~x{bit}"
        )
    })
}

#[test]
fn a_loop_terminates() {
    let (counter, zero) = (counter(20), joined(20, " & ", |bit| format!("~x{bit}")));
    let claim = format!("prove <((~({zero}))?;tick)*>({zero})");
    let text = format!("{counter} global <tick>true {claim}");
    let (solution, problem) =
        (answers_symbolically(&text, Valid), cpdl_formats::parse(&text).unwrap());
    let why = Explanation::new(&problem, &solution, &Options::default(), &Default::default());
    assert!(why.unwrap().text().contains("one after another: x19, x18, x17"));
    assert_eq!(solved(&format!("{counter} {claim}"), Tuning::default()).answer(), Invalid);
}

#[test]
fn a_fair_run_may_be_written_in_several_ways() {
    let counter = counter(20);
    for (run, expected) in [
        ("[tick*](x19 & <tick>true)", Unsat),
        ("[tick*](x19 & <tick*>x0 & <tick*>~x0)", Unsat),
        ("[A*]x19 & [A*]<A*>x1 & [A*]<A*>~x1", Unsat),
        ("[A*](x19 & <A*;tick>true)", Unsat),
        ("[A*](x19 & <A;A*>x1)", Sat),
        ("[A*](x19 & <A*>x1)", Sat),
        ("<A*>[A*](x19 & <A*><tick>true)", Unsat),
        ("~x19 & <A*>(x19 & [A*](x1 & <A>true))", Sat),
        ("<A*>(x19 & [A*]((x18 | x17) & <tick>true))", Unsat),
    ] {
        let text = format!("{counter} local {}", run.replace('A', "(tick + rest)"));
        answers_symbolically(&text, expected);
    }
}

#[test]
fn a_lock_is_free_of_starvation_only_under_fairness() {
    let lock = include_str!("../../examples/starvation.cpdl");
    answers_symbolically(lock, Valid);
    let unfair = Vec::from_iter(lock.lines().filter(|line| !line.contains("# fair"))).join("\n");
    let unfair = answers_symbolically(&unfair, Invalid);
    assert!(unfair.stats().worlds < 12);
}

#[test]
fn a_nominal_leaves_the_search_on() {
    let text = format!("{} global {{o}} -> q local [tick*](x19 & <tick>true)", counter(20));
    answers_symbolically(&text, Unsat);
}

#[test]
fn enabled_actions_get_their_successors() {
    let set = |bit| {
        let others = (0..10).filter(|&other| other != bit).map(|other| format!("set{other}"));
        let others = others.collect::<Vec<_>>().join(" + ");
        format!(
            "global ~x{bit} -> <set{bit}>true global x{bit} -> [set{bit}]false
             global [set{bit}]x{bit}
             global x{bit} -> [{others}]x{bit} global ~x{bit} -> [{others}]~x{bit}"
        )
    };
    let (start, all) =
        (joined(10, " & ", |i| format!("~x{i}")), joined(10, " + ", |i| format!("set{i}")));
    let text = format!("{} local {start} prove [({all})*]<{all}>true", joined(10, "\n", set));
    assert!(answers_symbolically(&text, Invalid).stats().worlds >= 1 << 10);
}

/// SplitMix, by Steele, Lea and Flood.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    fn state(&mut self) -> String {
        let [x, y] = [(); 2].map(|()| format!("{}x{}", self.pick(&["", "~"]), self.below(4)));
        [
            x.clone(),
            x.clone(),
            format!("({x} & {y})"),
            format!("({x} | {y})"),
            format!("({x} <-> {y})"),
        ][self.below(5)]
        .clone()
    }

    /// Gives each `#` a formula of one world.
    fn filled(&mut self, pattern: &str) -> String {
        let fill = |c: char| if c == '#' { self.state() } else { c.to_string() };
        pattern.chars().map(fill).collect()
    }
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    let number = |name, usual| std::env::var(name).map_or(usual, |own| own.parse().unwrap());
    let first = number("CPDL_SEED", 0);
    first..first + number("CPDL_COUNT", usual)
}

#[test]
fn random_fair_runs_get_answers_that_the_checker_accepts() {
    let (mut proofs, mut lassos) = (0, 0);
    for seed in seeds(120) {
        let (random, mut text) = (&mut Random(seed), String::new());
        for (action, bit) in ["a", "b", "c"].into_iter().flat_map(|a| (0..4).map(move |i| (a, i))) {
            let value = if random.below(2) == 0 { format!("x{bit}") } else { random.state() };
            if random.below(12) > 0 {
                text += &format!(
                    "global {value} -> [{action}]x{bit} global ~{value} -> [{action}]~x{bit}\n"
                );
            }
        }
        let axiom = [
            "",
            "",
            "global # -> [a]false",
            "global # -> <b>true",
            "global <a + c>true",
            "global d <-> #",
        ];
        let ahead = [
            "<A*>#",
            "<A;A*>#",
            "<A*;a>#",
            "<A>true",
            "(# -> <A*>#)",
            "<(a + b)*>#",
            "#",
            "(# | <b>#)",
            "[a]#",
        ];
        let shape = [
            "# & [A*](D & D)",
            "[A*]D & [A*](# & D & D)",
            "# & <A*>(# & [A*](D & D))",
            "[A*]D & <A*>[A*](# & D)",
        ];
        let star = ["(a + b + c)", "(a + b + c)", "a", "((#)?;a + b)", "((a + b);x0?)"];
        let (axioms, star) = ([(); 2].map(|()| random.pick(&axiom)).join(" "), random.pick(&star));
        let (star, mut goal) = (random.filled(star), random.pick(&shape).to_owned());
        while goal.contains('D') {
            goal = goal.replacen('D', random.pick(&ahead), 1);
        }
        text += &random.filled(&format!("{axioms} local x0 & {}", goal.replace('A', &star)));
        println!("seed {seed}: {}", text.lines().last().unwrap());
        let symbolic = solved(&text, eager());
        proofs += symbolic.stats().usage.fair_refutations;
        lassos += symbolic.stats().usage.symbolic_paths;
    }
    assert!(proofs > 10 && lassos > 10, "{proofs} {lassos}");
}

/// The positions of a lasso that is unrolled so often that past operators have settled in its loop.
struct Word {
    /// The proposition `p`, and whether the step is along `a`.
    letters: Vec<(bool, bool)>,
    loop_start: usize,
}

impl Word {
    /// A formula, and its value at each position.
    fn formula(&self, random: &mut Random, depth: usize) -> (String, Vec<bool>) {
        let (all, last) = (0..self.letters.len(), self.letters.len() - 1);
        if depth == 0 {
            let is_step = random.below(2) == 0;
            let values = self.letters.iter().map(|&(p, a)| if is_step { a } else { p });
            return (if is_step { "do(a)" } else { "p" }.to_owned(), values.collect());
        }
        let lower = random.below(depth);
        let ((f_text, f), (g_text, g)) =
            (self.formula(random, depth - 1), self.formula(random, lower));
        let ahead = |at: usize| (at..=last).chain(self.loop_start..=last);
        let behind = |at: usize| (0..=at).rev();
        let operator =
            random.pick(&["~", "X", "F", "G", "Y", "Z", "O", "H", "&", "U", "W", "R", "S", "T"]);
        let value = |at: usize| match operator {
            "~" => !f[at],
            "X" => f[if at == last { self.loop_start } else { at + 1 }],
            "F" => ahead(at).any(|i| f[i]),
            "G" => ahead(at).all(|i| f[i]),
            "Y" => at > 0 && f[at - 1],
            "Z" => at == 0 || f[at - 1],
            "O" => behind(at).any(|i| f[i]),
            "H" => behind(at).all(|i| f[i]),
            "&" => f[at] && g[at],
            "U" => ahead(at).find(|&i| g[i] || !f[i]).is_some_and(|i| g[i]),
            "W" => ahead(at).find(|&i| g[i] || !f[i]).is_none_or(|i| g[i]),
            "R" => ahead(at).find(|&i| f[i] || !g[i]).is_none_or(|i| g[i]),
            "S" => behind(at).find(|&i| g[i] || !f[i]).is_some_and(|i| g[i]),
            _ => behind(at).find(|&i| f[i] || !g[i]).is_none_or(|i| g[i]),
        };
        let text = match "&UWRST".contains(operator) {
            true => format!("({f_text} {operator} {g_text})"),
            false => format!("({operator} {f_text})"),
        };
        (text, all.map(value).collect())
    }
}

#[test]
fn along_means_what_ltl_does_on_a_protocol_with_one_run() {
    for seed in seeds(150) {
        let random = &mut Random(seed);
        let (stem, period) = (random.below(3), 1 + random.below(3));
        let mut letters = Vec::from_iter(
            (0..stem + period).map(|_| (random.below(2) == 0, random.below(2) == 0)),
        );
        let protocol = joined(letters.len(), "\n", |at| {
            let (sign, [own, other]) = (
                ["~", ""][letters[at].0 as usize],
                [["b", "a"], ["a", "b"]][letters[at].1 as usize],
            );
            let next = if at + 1 == letters.len() { stem } else { at + 1 };
            // The second successor is a dead end, which no run may be affected by.
            format!(
                "global s{at} -> {sign}p & [{other}]false & [{own}](s{next} | stop) & <{own}>stop"
            )
        });
        (0..4).for_each(|_| letters.extend_from_within(stem..stem + period));
        let word = Word { loop_start: letters.len() - period, letters };
        let (formula, values) = word.formula(random, 3);
        let protocol = format!("{protocol} global stop -> [a + b]false local s0");
        let text = format!("{protocol} prove along a + b: {formula}");
        let tuning = if seed % 2 == 0 { eager() } else { Tuning::default() };
        assert_eq!(
            solved(&text, tuning).answer(),
            if values[0] { Valid } else { Invalid },
            "{text}"
        );
    }
}
