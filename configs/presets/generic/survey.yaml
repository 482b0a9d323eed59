# Any country, from open data alone. Replace the prices with local ones.
title: Small hydropower survey
