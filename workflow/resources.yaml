"mmto_figures_*": {seconds: 9, mb: 300}
"mmto_tables_*": {seconds: 2, mb: 200}
"reliability_exhibits_*": {seconds: 3, mb: 200}
