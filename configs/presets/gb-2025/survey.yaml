# Great Britain today.
title: Small hydropower survey
