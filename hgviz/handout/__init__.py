"""One HTML file that responds without a server. Python makes every state, and it shows one."""
