// The booklet's layout. All content arrives as data, so nobody's text is read as markup.
#let data = json("data.json")

#set document(title: data.title, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en")
#set par(justify: true)
#set page(
  paper: data.paper,
  margin: (x: 19mm, top: 18mm, bottom: 20mm),
  footer: context if counter(page).get().first() > 1 {
    set text(size: 8.5pt)
    [kgrid #data.version #h(1fr) #counter(page).display()]
  },
)
#set heading(numbering: "1")
#show heading.where(level: 1): it => { pagebreak(weak: true); block(below: 1em, it) }
#set sub(typographic: false, size: 7pt)
#set super(typographic: false, size: 7pt)
#show link: set text(fill: black)

#let symbols(body) = {
  show regex("\b[A-Za-zξ]_[A-Za-z]{1,3}\b"): it => {
    let (base, index) = it.text.split("_")
    [#emph(base)#sub(index)]
  }
  body
}

#let marks(cell) = super(cell.at(1).clusters().join(","))

#let typeset(t) = block(breakable: false, width: 100%, above: 1.5em, symbols({
  let prose = t.align.contains("p")
  set par(justify: false, leading: 0.45em)
  set text(size: 9.5pt, number-width: "tabular", hyphenate: false)
  strong(t.title)
  set text(size: if t.header.len() > 13 { 8.3pt } else { 8.8pt })
  v(-0.4em)
  table(
    columns: t.align.clusters().map(side => if side == "p" or (side == "r" and not prose) { 1fr } else { auto }),
    align: t.align.clusters().map(side => if side == "r" { right } else { left }),
    stroke: none,
    inset: (x: if t.header.len() > 10 { 2.5pt } else { 5pt }, y: if t.rows.len() > 30 { 4.3pt } else if prose { 3.1pt } else { 2.7pt }),
    fill: (_, y) => if y > 0 and calc.even(y) { luma(243) },
    table.hline(stroke: 0.7pt),
    table.header(..t.header.map(strong)),
    table.hline(stroke: 0.4pt),
    // Footnote marks hang into the gap, so that the digits stay in line.
    ..t.rows.map(row => row.map(cell => [#cell.at(0)#if cell.at(1) != "" { box(width: 0pt, align(left, marks(cell))) }])).flatten(),
    table.hline(stroke: 0.7pt),
  )
  v(-0.5em)
  set text(size: 8.3pt)
  t.notes.map(note => box[#if note.at(1) != "" [#marks(note) ]#note.at(0)]).join(h(0.8em))
}))

// Figures are made at the size at which they are shown, so their text keeps its size.
#let picture(name) = align(center, block(breakable: false, above: 1.4em, image(name + ".pdf")))

#v(22mm)
#align(center, {
  set par(justify: false)
  show "\n": linebreak()
  text(size: 22pt, weight: "bold", hyphenate: false, ligatures: false, data.title)
  v(3mm)
  text(size: 12pt)[Exact effective length factors of columns, with the error of every aid stated]
  v(1mm)
  [Made by kgrid #data.version]
})
#v(14mm)
#text(size: 14pt, weight: "bold")[Contents]
#outline(title: none, depth: 1)

= Symbols and assumptions

The effective length factor $K$ gives the elastic critical load of a column,
$ P_"cr" = (pi^2 E I) / (K L)^2 . $

#table(
  columns: (auto, 1fr, auto, auto),
  stroke: none,
  table.hline(stroke: 0.7pt),
  [*Symbol*], [*Meaning*], [*Fixed*], [*Pinned*],
  table.hline(stroke: 0.4pt),
  $xi$, [stiffness $k$ of the rotational spring at an end, over $E I slash L$], $infinity$, $0$,
  $G$, [$2 slash xi$ in a braced frame, $6 slash xi$ in a sway frame], $0$, $infinity$,
  $R$, [fixity $xi slash (xi + c)$, with $c = 4.8$ braced and $2.4$ sway], $1$, $0$,
  $kappa$, [stiffness of a lateral spring between the ends, over $E I slash L^3$], [], [],
  $q$, [critical load over the Euler load, $1 slash K^2$], [], [],
  table.hline(stroke: 0.7pt),
)

*The column* is straight, prismatic and elastic, and carries a constant axial load. With $u = pi slash K$, $K$ is given by
the smallest positive root of $B = 0$ (braced), $W = 0$ (sway) or $kappa B + u^3 W = 0$ (partial bracing):
$ B &= xi_A xi_B (2 - 2 cos u - u sin u) + (xi_A + xi_B) u (sin u - u cos u) + u^3 sin u, \
  W &= (xi_A xi_B - u^2) sin u + (xi_A + xi_B) u cos u. $

*In a frame*, $G = sum (E I slash L)_"columns" slash sum (m E I slash L)_"girders"$ at a joint. This assumes rigid joints, columns that
all buckle at once, and girders without axial load whose two ends turn equally; then $m = 1$. A girder with a fixed far end has $m = 2$
braced and $2 slash 3$ sway; with a pinned one, $1.5$ and $0.5$. Design practice takes $G = 10$ for a pinned footing and $G = 1$ for a
fixed one. Leaning columns are not covered.

*Negative restraint* arises where a column holds up its neighbours. Weak negative springs raise $K$, up to the _limit_ at which it is
infinite: $G_A + G_B = -6$ in a sway frame, and $1 + 2(G_A + G_B) + 3 G_A G_B = 0$ in a braced one.

*The mode* is 1 for ordinary buckling. It is 2 or 3 where the springs would make even the unloaded column unstable. Such a $K$ holds only for
a member that a frame keeps stable, and can be far smaller than its neighbour across the limit. Every such value here is marked.

*Error* is an approximate $K$ over the exact one, less 1. An error below zero is unsafe.

= A worked reading

#let w = data.worked
A column of a sway frame has $I = 177 times 10^6$ mm#super[4] and is 3.6 m long. The same section runs on for 3.0 m above and 4.5 m below.
At each end it meets two girders of $I = 301 times 10^6$ mm#super[4], with spans of 5.4 and 6.0 m.
$ G_A = (177 slash 3.6 + 177 slash 3.0) / (301 slash 5.4 + 301 slash 6.0) = #w.g_a, quad
  G_B = (177 slash 3.6 + 177 slash 4.5) / (301 slash 5.4 + 301 slash 6.0) = #w.g_b $
Mark $G_A$ on the left scale and $G_B$ on the right, and lay a ruler between the marks. It crosses the middle scale at $K = #w.read$; the
exact value is #w.k. Three parallel scales cannot represent either equation exactly, so each chart states its own worst error.

#picture("worked")

#for section in data.sections {
  heading(section.title)
  for item in section.items {
    if item.kind == "figure" { picture(item.name) } else if item.kind == "table" { typeset(item.table) } else {
      if item != section.items.first() { pagebreak(weak: true) }
      heading(level: 2, numbering: none, item.name)
      {
        set text(size: 10pt)
        for line in (item.equations.slice(0, 1), item.equations.slice(1)).filter(line => line != ()) {
          eval("$ " + line.join(", quad ") + " $")
        }
        set text(size: 9pt)
        block(above: 1em, symbols(item.about))
      }
      picture("error-" + item.name)
      typeset(item.table)
    }
  }
}

= References

#set par(hanging-indent: 1.5em, justify: false)
Assakkaf, I. (2002). _Introduction to axially loaded compression members_, chapter 5c. Slides for ENCE 355, University of Maryland.

Fathelbab, F. A., El-Katt, M. T. H. and Kandil, K. S. A. _Effective buckling length factors for elastically connected columns._ Alexandria
University and Menofia University.

Hellesland, J. (1994). _Approximate effective length factors for columns with positive and negative end restraints._ Research Report in
Mechanics 94-1, University of Oslo.

Smith, C. V., Jr. _On inelastic column buckling._

_Effective length of columns in frames._ Lecture slides, with Examples 3.6 and 3.8; no author is named.

#set par(hanging-indent: 0pt)
#v(1em)
The design codes and the other formulas are quoted at second hand. Each formula's page names its source and what its coefficients were
checked against. Every curve and value in this booklet was computed by kgrid #data.version; printed values serve only for comparison.
