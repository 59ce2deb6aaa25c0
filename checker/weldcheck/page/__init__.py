"""The guided page of `weldcheck serve`. It holds no rule and no calculation."""
