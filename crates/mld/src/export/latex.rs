//! The MLD and PWA forms as LaTeX documents: each as equations by name, and as matrices.

mod matrix;
mod text;

use guardline_model::Model;
use guardline_syntax::Sources;
use nalgebra::DMatrix;

use super::matlab::script::column;
use super::{provenance, sum, terms};
use crate::{Mld, Pwa, Region, Signal};
use matrix::matrix;
use text::{escaped, number, symbol};

/// An equation is a paragraph in math mode, which TeX breaks between terms.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\newcommand{\row}[1]{\par\hangindent=4em\hspace*{2em}$#1$\par}
\newcommand{\piece}[1]{\mbox{\small$#1$}\hspace{2em plus 1em}\ignorespaces}
\newenvironment{pieces}{\par\medskip\lineskiplimit=2ex\lineskip=2ex}{\par\medskip}
\begin{document}
\raggedright
";

const MLD_EQUATIONS: &str = r"\begin{align*}
x^{+} &= A x + B_1 u + B_2 \delta + B_3 z + B_5 \\
y &= C x + D_1 u + D_2 \delta + D_3 z + D_5 \\
E_2 \delta + E_3 z &\le E_1 u + E_4 x + E_5
\end{align*}
";

const PWA_EQUATIONS: &str = r"In the region where $H_x x + H_u u \le K$, with $<$ in the rows that show it,
\begin{align*}
x^{+} &= A x + B u + f \\
y &= C x + D u + g
\end{align*}
";

pub fn mld_latex(model: &Model, sources: &Sources, mld: &Mld) -> String {
    let vectors =
        [("x", &mld.states), ("u", &mld.inputs), ("y", &mld.outputs), (r"\delta", &mld.d), ("z", &mld.z)];
    let [x, u, y, d, z] = vectors.map(|(_, signals)| symbols(signals));
    let mut text = opening("MLD", model, sources, MLD_EQUATIONS, &vectors);
    text += "\n\\subsection*{Updates and outputs}\n";
    text += &equations(
        &x,
        "^{+}",
        &[(&mld.a, &x), (&mld.b1, &u), (&mld.b2, &d), (&mld.b3, &z)],
        mld.b5.as_slice(),
    );
    text +=
        &equations(&y, "", &[(&mld.c, &x), (&mld.d1, &u), (&mld.d2, &d), (&mld.d3, &z)], mld.d5.as_slice());
    text += if mld.origins.is_empty() { "" } else { "\n\\subsection*{Inequalities}\n" };
    for (row, origin) in mld.origins.iter().enumerate() {
        if row == 0 || mld.origins[row - 1].span != origin.span {
            let (line, item) = (sources.locate(origin.span).line, escaped(&sources.quote(origin.span, 0)));
            text += &format!("\\medskip Line {line}: \\texttt{{{item}}}\\par\\nopagebreak\n");
        }
        let left = side(&[(&mld.e2, &d), (&mld.e3, &z)], row, 0.0);
        let right = side(&[(&mld.e1, &u), (&mld.e4, &x)], row, mld.e5[row]);
        text += &format!("\\row{{({})\\quad\\mathopen{{}}{left} \\le {right}}}\n", row + 1);
    }
    text += "\n\\subsection*{Matrices}\n";
    let numbers: Vec<String> = (1..=mld.e5.len()).map(|row| format!("({row})")).collect();
    let [b5, d5, e5] = [&mld.b5, &mld.d5, &mld.e5].map(|vector| column(vector.as_slice()));
    text += &matrices(
        &x,
        &[
            ("A", &mld.a, &x),
            ("B_1", &mld.b1, &u),
            ("B_2", &mld.b2, &d),
            ("B_3", &mld.b3, &z),
            ("B_5", &b5, &[]),
        ],
    );
    text += &matrices(
        &y,
        &[
            ("C", &mld.c, &x),
            ("D_1", &mld.d1, &u),
            ("D_2", &mld.d2, &d),
            ("D_3", &mld.d3, &z),
            ("D_5", &d5, &[]),
        ],
    );
    text += &matrices(
        &numbers,
        &[
            ("E_1", &mld.e1, &u),
            ("E_2", &mld.e2, &d),
            ("E_3", &mld.e3, &z),
            ("E_4", &mld.e4, &x),
            ("E_5", &e5, &[]),
        ],
    );
    text + "\\end{document}\n"
}

pub fn pwa_latex(model: &Model, sources: &Sources, pwa: &Pwa) -> String {
    let vectors = [("x", &pwa.states), ("u", &pwa.inputs), ("y", &pwa.outputs)];
    let names = vectors.map(|(_, signals)| symbols(signals));
    let mut text = opening("PWA", model, sources, PWA_EQUATIONS, &vectors);
    for (at, one) in pwa.regions.iter().enumerate() {
        text += &format!(
            "\n\\subsection*{{Region {} of {}}}\n{}",
            at + 1,
            pwa.regions.len(),
            region(one, &names)
        );
    }
    text + "\\end{document}\n"
}

fn region(region: &Region, [x, u, y]: &[Vec<String>; 3]) -> String {
    let mut text = String::from(if region.strict.is_empty() { "Everywhere\n" } else { "Where\n" });
    for (row, strict) in region.strict.iter().enumerate() {
        let (left, relation) =
            (side(&[(&region.hx, x), (&region.hu, u)], row, 0.0), if *strict { "<" } else { r"\le" });
        text += &format!(
            "\\row{{({})\\quad\\mathopen{{}}{left} {relation} {}}}\n",
            row + 1,
            number(region.k[row])
        );
    }
    text += "the system follows\n";
    text += &equations(x, "^{+}", &[(&region.a, x), (&region.b, u)], region.f.as_slice());
    text += &equations(y, "", &[(&region.c, x), (&region.d, u)], region.g.as_slice());
    let numbers: Vec<String> = (1..=region.k.len()).map(|row| format!("({row})")).collect();
    let [k, f, g] = [&region.k, &region.f, &region.g].map(|vector| column(vector.as_slice()));
    text += &matrices(&numbers, &[("H_x", &region.hx, x), ("H_u", &region.hu, u), ("K", &k, &[])]);
    text += &matrices(x, &[("A", &region.a, x), ("B", &region.b, u), ("f", &f, &[])]);
    text + &matrices(y, &[("C", &region.c, x), ("D", &region.d, u), ("g", &g, &[])])
}

fn opening(
    form: &str,
    model: &Model,
    sources: &Sources,
    equations: &str,
    vectors: &[(&str, &Vec<Signal>)],
) -> String {
    let mut text =
        format!("{PREAMBLE}\\section*{{The {form} form of \\texttt{{{}}}}}\n", escaped(&model.name));
    text += &format!("\\texttt{{{}}}\n\n", escaped(&provenance(model, sources)));
    text += "\\medskip Numbers are rounded to six digits, and Booleans count as 0 or 1.\n";
    text += equations;
    for (letter, signals) in vectors {
        let entries: Vec<String> = signals.iter().map(declaration).collect();
        text += &format!("\\row{{{letter} = ({})}}\n", entries.join(r",\allowbreak\ "));
    }
    text
}

fn declaration(signal: &Signal) -> String {
    let name = symbol(&signal.name);
    match signal.bounds {
        _ if signal.is_bool => format!(r"{{{name} \in \{{0, 1\}}}}"),
        Some([low, high]) => format!(r"{{{name} \in [{}, {}]}}", number(low), number(high)),
        None => name,
    }
}

fn symbols(signals: &[Signal]) -> Vec<String> {
    signals.iter().map(|signal| symbol(&signal.name)).collect()
}

/// A matrix, and the names of the variables that it multiplies.
type Product<'a> = (&'a DMatrix<f64>, &'a [String]);

fn side(products: &[Product], row: usize, constant: f64) -> String {
    let all = products.iter().flat_map(|(matrix, names)| terms(matrix, row, names));
    sum(all.chain([(constant, "")]), number, r"\,")
}

fn equations(defined: &[String], suffix: &str, products: &[Product], constants: &[f64]) -> String {
    let rows = defined.iter().zip(constants).enumerate();
    rows.map(|(row, (name, constant))| {
        format!("\\row{{{name}{suffix} = {}}}\n", side(products, row, *constant))
    })
    .collect()
}

/// Matrices with the same rows, each with its name and the names of its columns.
fn matrices(rows: &[String], all: &[(&str, &DMatrix<f64>, &[String])]) -> String {
    let pieces: String =
        all.iter().map(|(name, entries, columns)| matrix(name, entries, rows, columns)).collect();
    if pieces.is_empty() { pieces } else { format!("\\begin{{pieces}}\n{pieces}\\end{{pieces}}\n") }
}
