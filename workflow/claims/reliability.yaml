# Users' problems have no paper, and so no claims.
inputs: {}
claims: []
