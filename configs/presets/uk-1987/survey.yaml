# The national survey of Jones (1988): his method, at April 1987 prices.
title: Small hydropower survey, by the method and prices of 1987
