# yaml-language-server: $schema=experiment.schema.json
title: Where Perl's pages come from and go to
traces: { path: ../traces/mapped.fct, name: Perl }
backing: { frames: 64..all:x1.3, look: { formats: svg } }
