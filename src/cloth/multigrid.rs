//! Finds where a net of springs balances, in time that grows only with its size.
//!
//! Moving one knot at a time settles wrinkles quickly but a whole piece slowly. So knots are also lumped
//! into a coarser net, again and again, and each net corrects the one that it was made from.

use super::stitch::Vector;

/// Lumps are stiffer than the cloth that they stand for, so their moves fall short. With more than this, the
/// momentum of relaxing would make a small net swing ever wider.
const OVERSHOOT: f32 = 1.35;

/// Two knots and the stiffness between them.
pub type Tie = (usize, usize, f32);

struct Net {
    /// Knot `k` has the ties `starts[k]..starts[k + 1]`.
    starts: Vec<usize>,
    ties: Vec<(u32, f32)>,
}

pub struct Multigrid {
    net: Net,
    /// Each knot's lump, unless nothing is tied to it, and the net of lumps.
    coarser: Option<(Vec<Option<u32>>, Box<Multigrid>)>,
}

impl Net {
    fn new(knots: usize, ties: impl Iterator<Item = Tie>) -> Net {
        let mut all: Vec<(u32, u32, f32)> = (ties.filter(|(a, b, _)| a != b))
            .flat_map(|(a, b, stiffness)| [(a as u32, b as u32, stiffness), (b as u32, a as u32, stiffness)])
            .collect();
        all.sort_by_key(|&(a, b, _)| (a, b));
        let mut net = Net { starts: vec![0; knots + 1], ties: Vec::new() };
        for alike in all.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            net.ties.push((alike[0].1, alike.iter().map(|tie| tie.2).sum()));
            net.starts[alike[0].0 as usize + 1] += 1;
        }
        (0..knots).for_each(|knot| net.starts[knot + 1] += net.starts[knot]);
        net
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn ties_of(&self, knot: usize) -> &[(u32, f32)] {
        &self.ties[self.starts[knot]..self.starts[knot + 1]]
    }

    /// Pairs each knot with its stiffest free neighbour. One left over joins a neighbour's pair.
    fn paired(&self) -> (Vec<Option<u32>>, Net) {
        let (mut lumps, mut count) = (vec![None; self.len()], 0);
        for knot in 0..self.len() {
            let stiffest = |a: &&(u32, f32), b: &&(u32, f32)| a.1.total_cmp(&b.1);
            let Some(&(neighbour, most)) = self.ties_of(knot).iter().max_by(stiffest) else { continue };
            if lumps[knot].is_some() {
                continue;
            }
            let free = self.ties_of(knot).iter().filter(|tie| lumps[tie.0 as usize].is_none());
            match free.max_by(stiffest).filter(|tie| tie.1 >= most / 4.0) {
                Some(&(partner, _)) => {
                    (lumps[knot], lumps[partner as usize]) = (Some(count), Some(count));
                    count += 1;
                }
                None => lumps[knot] = lumps[neighbour as usize],
            }
        }
        let ties = (0..self.len()).flat_map(|knot| {
            let (lumps, later) = (&lumps, self.ties_of(knot).iter().filter(move |tie| tie.0 as usize > knot));
            later.filter_map(move |tie| Some((lumps[knot]? as usize, lumps[tie.0 as usize]? as usize, tie.1)))
        });
        let net = Net::new(count as usize, ties);
        (lumps, net)
    }

    /// The pull of its ties on a knot, and their stiffness together.
    fn pull(&self, knot: usize, places: &[Vector]) -> (Vector, f32) {
        let (own, mut pull, mut total) = (places[knot], Vector::ZERO, 0.0);
        for &(other, stiffness) in self.ties_of(knot) {
            let other = places[other as usize];
            pull.re += (other.re - own.re) * stiffness;
            pull.im += (other.im - own.im) * stiffness;
            total += stiffness;
        }
        (pull, total)
    }

    fn settle(&self, knots: impl Iterator<Item = usize>, forces: &[Vector], places: &mut [Vector]) {
        for knot in knots {
            let (pull, stiffness) = self.pull(knot, places);
            if stiffness > 0.0 {
                places[knot] += (pull + forces[knot]) / stiffness;
            }
        }
    }
}

impl Multigrid {
    pub fn new(knots: usize, ties: impl Iterator<Item = Tie>) -> Multigrid {
        Multigrid::over(Net::new(knots, ties))
    }

    fn over(net: Net) -> Multigrid {
        let (pairs, halved) = net.paired();
        let (fours, quartered) = halved.paired();
        let coarser = (!quartered.ties.is_empty() || !halved.ties.is_empty()).then(|| {
            if quartered.ties.is_empty() {
                return (pairs, Box::new(Multigrid { net: halved, coarser: None }));
            }
            let lumps = pairs.iter().map(|pair| fours[(*pair)? as usize]).collect();
            (lumps, Box::new(Multigrid::over(quartered)))
        });
        Multigrid { net, coarser }
    }

    /// Moves `places` most of the way to where the ties balance `forces`, which add up to nothing.
    pub fn improve(&self, forces: &[Vector], places: &mut [Vector]) {
        let net = &self.net;
        net.settle(0..net.len(), forces, places);
        if let Some((lumps, coarser)) = &self.coarser {
            let lumped =
                || lumps.iter().enumerate().filter_map(|(knot, lump)| Some((knot, (*lump)? as usize)));
            let mut unbalanced = vec![Vector::ZERO; coarser.net.len()];
            lumped().for_each(|(knot, lump)| unbalanced[lump] += forces[knot] + net.pull(knot, places).0);
            let moves = coarser.balance(&unbalanced);
            lumped().for_each(|(knot, lump)| places[knot] += moves[lump]);
        }
        net.settle((0..net.len()).rev(), forces, places);
    }

    /// How far to move each lump under `forces`.
    fn balance(&self, forces: &[Vector]) -> Vec<Vector> {
        let mut moves = vec![Vector::ZERO; forces.len()];
        (0..2).for_each(|_| self.improve(forces, &mut moves));
        let dot = |a: Vector, b: Vector| f64::from(a.re * b.re + a.im * b.im);
        let (mut work, mut energy) = (0.0, 0.0);
        for (knot, &own) in moves.iter().enumerate() {
            work += dot(own, forces[knot]);
            energy -= dot(own, self.net.pull(knot, &moves).0);
        }
        // Near balance both are rounding noise, which must not grow.
        let scale = if energy > 1e-9 { OVERSHOOT * (work / energy).clamp(0.0, 2.0) as f32 } else { 0.0 };
        moves.iter_mut().for_each(|step| *step *= scale);
        moves
    }
}
