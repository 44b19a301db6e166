//! The MLD and PWA forms of a program's system.

use guardline_mld::{FormError, Mld, Origin, Pwa, Region, Signal};
use guardline_reach::Limit;
use nalgebra::DMatrix;

use crate::budget::EngineBudget;
use crate::{
    BadInput, Budget, Declaration, MldReport, Program, PwaRegion, PwaReport, RowOrigin, Type, Unknown,
};

impl Program {
    /// The mixed logical dynamical form. The inner error is for a budget that ran out.
    pub fn mld(&self, budget: &dyn Budget) -> Result<Result<MldReport, Unknown>, BadInput> {
        let model = self.system()?;
        let origin = |origin: &Origin| RowOrigin {
            place: self.text.place(origin.span),
            description: origin.describe(model),
        };
        let built = self.built(Mld::new(model, &EngineBudget(budget)))?;
        Ok(built.map(|mld| MldReport {
            states: declarations(&mld.states),
            inputs: declarations(&mld.inputs),
            outputs: declarations(&mld.outputs),
            d: declarations(&mld.d),
            z: declarations(&mld.z),
            a: rows(&mld.a),
            b1: rows(&mld.b1),
            b2: rows(&mld.b2),
            b3: rows(&mld.b3),
            b5: mld.b5.as_slice().to_vec(),
            c: rows(&mld.c),
            d1: rows(&mld.d1),
            d2: rows(&mld.d2),
            d3: rows(&mld.d3),
            d5: mld.d5.as_slice().to_vec(),
            e1: rows(&mld.e1),
            e2: rows(&mld.e2),
            e3: rows(&mld.e3),
            e4: rows(&mld.e4),
            e5: mld.e5.as_slice().to_vec(),
            origins: mld.origins.iter().map(origin).collect(),
            diagnostics: self.text.diagnostics(&mld.assumptions),
        }))
    }

    /// The piecewise affine form. The inner error is for a budget that ran out.
    pub fn pwa(&self, budget: &dyn Budget) -> Result<Result<PwaReport, Unknown>, BadInput> {
        let built = self.built(Pwa::new(self.system()?, &EngineBudget(budget)))?;
        Ok(built.map(|pwa| PwaReport {
            states: declarations(&pwa.states),
            inputs: declarations(&pwa.inputs),
            outputs: declarations(&pwa.outputs),
            regions: pwa.regions.iter().map(region).collect(),
        }))
    }

    pub(crate) fn built<T>(&self, form: Result<T, FormError>) -> Result<Result<T, Unknown>, BadInput> {
        match form {
            Ok(form) => Ok(Ok(form)),
            Err(FormError::Refused(error)) => Err(self.text.bad_input(&[error])),
            Err(FormError::Stopped(stop)) => {
                Ok(Err(Unknown::new(Limit::from(stop), None, "allow more time")))
            }
        }
    }
}

fn region(region: &Region) -> PwaRegion {
    PwaRegion {
        hx: rows(&region.hx),
        hu: rows(&region.hu),
        k: region.k.as_slice().to_vec(),
        strict: region.strict.clone(),
        a: rows(&region.a),
        b: rows(&region.b),
        f: region.f.as_slice().to_vec(),
        c: rows(&region.c),
        d: rows(&region.d),
        g: region.g.as_slice().to_vec(),
    }
}

fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    (0..matrix.nrows()).map(|row| (0..matrix.ncols()).map(|column| matrix[(row, column)]).collect()).collect()
}

fn declarations(signals: &[Signal]) -> Vec<Declaration> {
    let declaration = |signal: &Signal| Declaration {
        name: signal.name.clone(),
        r#type: if signal.is_bool { Type::Bool } else { Type::Real },
        bounds: signal.bounds,
    };
    signals.iter().map(declaration).collect()
}
